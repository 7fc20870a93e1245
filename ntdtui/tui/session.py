"""An open scenario: the user's changes to it, and the library's answers about it as it stands."""

from collections.abc import Mapping, Sequence
from dataclasses import fields, replace
from typing import Any

import core
from core import Design, InputError, Network, Observer, Reach, Scenario
from core.frontend.layout import places
from core.frontend.scenarios import KEYS, SERVICE_KEYS, parse_overrides, typed_fault
from core.frontend.service import Breach, breaches_of
from ntdtui.tui.jobs import Job, Jobs
from ntdtui.tui.library import Entry
from ntdtui.tui.recording import Recording
from ntdtui.tui.site_defaults import SiteDefault


def _values(scenario: Scenario) -> dict[str, Any]:
    """The demands are left out: they follow from the file and the keys."""
    parts = scenario.problem, scenario.settings
    return {
        field.name: getattr(part, field.name) for part in parts for field in fields(part) if field.name != "demands"
    }


def _with(scenario: Scenario, changes: Mapping[str, object]) -> Scenario:
    values = parse_overrides(changes)
    if "survive" in values:
        values["survive"] = values["survive"] or 0
    for name, key in (("The budget", "max_cost"), ("The cost of a site", "site_cost")):
        if fault := typed_fault(name, values.get(key), scenario.currency):
            raise InputError(fault)
    problem, solver = ({k: v for k, v in values.items() if KEYS[k].table == table} for table in ("problem", "solver"))
    return replace(
        scenario, problem=replace(scenario.problem, **problem), settings=replace(scenario.settings, **solver)
    )


def _toggled(network: Network, ids: frozenset[str], link_id: str) -> frozenset[str]:
    """An existing link is in the design whenever no other of its choice is."""
    (toggled,) = network.select([link_id])
    new = [link for link in network.links if link.id in ids and not link.existing and link.id != link_id]
    if link_id not in ids:
        new = [link for link in new if link.choice is None or link.choice != toggled.choice] + [toggled]
    taken = {link.choice for link in new} - {None}
    kept = (link for link in network.links if link.existing and link.choice not in taken)
    return frozenset(link.id for link in (*new, *kept))


class Session:
    """An open scenario, with the user's changes and its jobs.

    `trial` evaluates a design that the user made by toggling links, and fills `trial_breaches` before it is done.
    `previous` is the last answer's design. `site_values` holds the keys of `defaults` as they stand.
    """

    def __init__(
        self,
        entry: Entry,
        scenario: Scenario,
        defaults: Mapping[str, SiteDefault],
        jobs: Jobs,
        earlier: "Session | None" = None,
    ) -> None:
        """An `earlier` session of the same file hands on the changes that still fit and that the file left alone."""
        self.entry, self.jobs = entry, jobs
        self.loaded = self.scenario = scenario
        self.defaults = defaults
        self.site_values = {key: default.value for key, default in defaults.items()}
        self.previous: Design | None = None
        self.trial: Job[Design] | None = None
        self.trial_ids: frozenset[str] = frozenset()
        self.trial_breaches: list[Breach] = []
        self.identity = object()  # Stands for the network in a job's question, being quick to compare.
        if earlier:
            self._inherit(earlier)
        self.solve = self._start()
        self.places = jobs.start("places", Job(lambda observer: places(scenario.network)))

    def _inherit(self, earlier: "Session") -> None:
        self.previous = earlier.solve.design if earlier.solve.done else None
        was, now = earlier._loaded_values, self._loaded_values
        try:
            kept, sites = self._changed({key: value for key, value in earlier.changes.items() if was[key] == now[key]})
            kept.problem.check(kept.network)
        except InputError:
            return
        self.scenario, self.site_values = kept, sites

    def _changed(self, changes: Mapping[str, object]) -> tuple[Scenario, dict[str, float | None]]:
        """The scenario and the site values after these changes. Some have the file read again."""
        sites = self.site_values | parse_overrides({key: changes[key] for key in changes.keys() & self.defaults})
        own = {key: value for key, value in sites.items() if value != self.defaults[key].value}
        if self._bears_on_demands(changes):
            others = {key: value for key, value in {**self.changes, **changes}.items() if key not in sites}
            return self._read(others | own), sites
        scenario = _with(self.scenario, changes)
        if sites != self.site_values:
            service = {key: value for key, value in self.changes.items() if key in SERVICE_KEYS}
            scenario = replace(self._read(service | own), problem=scenario.problem, settings=scenario.settings)
        return scenario, sites

    def _bears_on_demands(self, changes: Mapping[str, object]) -> bool:
        """Whether the reader might now take other demands, as it would for the same flags of a command."""
        problem = self.scenario.problem
        moves_ends = "terminals" in changes and bool(problem.demands or problem.hubs or problem.uses_demands)
        return moves_ends or not changes.keys().isdisjoint(SERVICE_KEYS)

    def _read(self, changes: Mapping[str, object]) -> Scenario:
        if self.entry.is_outdated:
            raise InputError("the file has just changed; try again")
        return self.entry.load(changes)

    @property
    def _loaded_values(self) -> dict[str, Any]:
        return _values(self.loaded) | {key: default.value for key, default in self.defaults.items()}

    @property
    def changes(self) -> dict[str, object]:
        """The keys whose values differ from those it was opened with."""
        was, now = self._loaded_values, _values(self.scenario) | self.site_values
        return {key: value for key, value in now.items() if value != was[key]}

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
        question = self.identity, problem.without_limits()
        return self.jobs.ask("reach", question, Job(lambda observer: core.reach(network, problem, observer)))

    def change(self, **changes: object) -> None:
        """Set keys of the problem, the solver or the sites, and solve again. Raises InputError for a bad value."""
        scenario, sites = self._changed(changes)
        if sites != self.site_values:
            self.identity = object()
        elif _values(scenario) == _values(self.scenario):
            return
        self.scenario, self.site_values = scenario, sites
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
        """Add a link to the design on the screen in place of its alternatives, or take it out."""
        network, problem, settings = self.scenario.network, self.scenario.problem, self.scenario.settings
        ids, solved = _toggled(network, self.link_ids, link_id), self.solve.design
        if solved and ids == set(solved.link_ids):
            self.end_trial()
            return

        scenario, breaches = self.scenario, list[Breach]()

        def evaluate(observer: Observer) -> Design:
            design = core.evaluate(network, ids, problem.terminals, settings, observer, problem=problem)
            breaches.extend(breaches_of(scenario, design, problem.survive, observer))
            return design

        self.trial_breaches = breaches
        self.trial_ids, self.trial = ids, self.jobs.start("trial", Job(evaluate))

    def end_trial(self) -> None:
        self.jobs.cancel("trial")
        self.trial = None
