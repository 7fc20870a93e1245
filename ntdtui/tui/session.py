"""An open scenario: the user's changes to it, and the library's answers about it as it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import core
from core import Design, InputError, Reach, Scenario
from core.frontend.layout import places
from core.frontend.scenarios import KEYS, parse_overrides, typed_fault
from ntdtui.tui.jobs import Job, Jobs
from ntdtui.tui.library import Entry
from ntdtui.tui.recording import Recording


def _values(scenario: Scenario) -> dict[str, Any]:
    parts = scenario.problem, scenario.settings
    return {field.name: getattr(part, field.name) for part in parts for field in fields(part)}


def _with(scenario: Scenario, changes: Mapping[str, object]) -> Scenario:
    values = parse_overrides(changes)
    if fault := typed_fault("The budget", values.get("max_cost"), scenario.currency):
        raise InputError(fault)
    problem, solver = ({k: v for k, v in values.items() if KEYS[k].table == table} for table in ("problem", "solver"))
    return replace(
        scenario, problem=replace(scenario.problem, **problem), settings=replace(scenario.settings, **solver)
    )


class Session:
    """An open scenario, with the user's changes and its jobs.

    `trial` evaluates a design that the user made by toggling links. `previous` is the last answer's design.
    """

    def __init__(self, entry: Entry, scenario: Scenario, jobs: Jobs, earlier: "Session | None" = None) -> None:
        """An `earlier` session of the same file hands on the changes that still fit and that the file left alone."""
        self.entry, self.jobs = entry, jobs
        self.loaded = self.scenario = scenario
        self.previous: Design | None = None
        self.trial: Job[Design] | None = None
        self.trial_ids: frozenset[str] = frozenset()
        self.identity = object()  # Stands for the network in a job's question, being quick to compare.
        if earlier:
            self._inherit(earlier)
        self.solve = self._start()
        self.places = jobs.start("places", Job(lambda observer: places(scenario.network)))

    def _inherit(self, earlier: "Session") -> None:
        self.previous = earlier.solve.design if earlier.solve.done else None
        was, now = _values(earlier.loaded), _values(self.loaded)
        try:
            kept = _with(self.loaded, {key: value for key, value in earlier.changes.items() if was[key] == now[key]})
            kept.problem.check(kept.network)
        except InputError:
            return
        self.scenario = kept

    @property
    def changes(self) -> dict[str, object]:
        """The keys whose values differ from those it was opened with."""
        was = _values(self.loaded)
        return {key: value for key, value in _values(self.scenario).items() if value != was[key]}

    @property
    def overrides(self) -> dict[str, object]:
        """What turns the file into the scenario on the screen."""
        return {**self.entry.overrides, **self.changes}

    @property
    def design(self) -> Design | None:
        """The design on the screen, if there is one for the scenario as it stands."""
        return self.trial.answer if self.trial else self.solve.design

    @property
    def link_ids(self) -> frozenset[str]:
        """Known at once after a toggle, while the figures are not."""
        return self.trial_ids if self.trial else frozenset(self.solve.design.link_ids if self.solve.design else ())

    @property
    def reach(self) -> Job[Reach]:
        network, problem = self.scenario.network, self.scenario.problem
        question = self.identity, problem.terminals, problem.require, problem.forbid
        return self.jobs.ask("reach", question, Job(lambda observer: core.reach(network, problem, observer)))

    def change(self, **changes: object) -> None:
        """Set keys of the problem or the solver, and solve again. Raises InputError for a bad value."""
        scenario = _with(self.scenario, changes)
        if _values(scenario) != _values(self.scenario):
            self.scenario = scenario
            self.solve_again()

    def solve_again(self) -> None:
        if self.solve.done:
            self.previous = self.solve.design or self.previous
        # Another method or seed is tried to see what it finds by itself.
        is_same_solver = self.solve.scenario.settings == self.scenario.settings
        self.solve = self._start(self.solve.designs if is_same_solver else ())

    def _start(self, designs: Sequence[Design] = ()) -> Recording:
        self.end_trial()
        return self.jobs.start("solve", Recording(self.scenario, wants_table=True, start=designs))

    def toggle(self, link_id: str) -> None:
        """Add a link to the design on the screen, or take it out."""
        scenario, solved = self.scenario, self.solve.design
        ids = (self.link_ids | {link.id for link in scenario.network.links if link.existing}) ^ {link_id}
        if solved and ids == set(solved.link_ids):
            self.end_trial()
            return
        self.trial_ids, terminals = ids, scenario.problem.terminals
        job = Job(lambda observer: core.evaluate(scenario.network, ids, terminals, scenario.settings, observer))
        self.trial = self.jobs.start("trial", job)

    def end_trial(self) -> None:
        self.jobs.cancel("trial")
        self.trial = None
