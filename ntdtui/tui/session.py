"""One reading of the open scenario, at the user's latest step, and the library's answers about it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from typing import Any

from core import Design, InputError, Network, Problem, Reach
from core.io.layout import places, routes
from core.io.scenario.link_names import lasting_names, same_links
from core.report.findings import Findings
from ntdtui.tui import tasks
from ntdtui.tui.history import Step
from ntdtui.tui.jobs import Job, Jobs, computing
from ntdtui.tui.known_designs import KnownDesigns, context_of
from ntdtui.tui.library import Entry, Pinned
from ntdtui.tui.reading import Reading
from ntdtui.tui.recording import Recording


class Session:
    """The question on the screen, and the jobs that answer it.

    `trial` evaluates a design that the user made by toggling links, and `previous` is the last answer's design.
    It `is_stale` while the file is being read again: the controls follow the step, but nothing is solved.
    """

    def __init__(self, entry: Entry, reading: Reading, step: Step, jobs: Jobs, earlier: "Session | None") -> None:
        self.entry, self.reading, self.jobs, self.step = entry, reading, jobs, step
        self.scenario, self.last_good = reading.changed(step.changes), step
        self.is_stale = False
        self.previous = earlier.shown_last if earlier else None
        self.has_solved = False  # Until then, the ids of the previous design may be those of other links.
        self.trial: Job[Findings] | None = None
        self._known = KnownDesigns()
        self.pinned_ids = _same_ids(entry.pinned, self.scenario.network) if entry.pinned else frozenset()
        self.identity = object()  # Stands for the network in a job's question, being quick to compare.
        network = self.scenario.network
        self.layout = jobs.start("places", Job(lambda job: (places(network), routes(network))))
        self._solve(list(earlier.solve.designs) if earlier and earlier.scenario.network == network else [])
        self._try()

    @property
    def changes(self) -> Mapping[str, Any]:
        return self.step.changes

    def value(self, key: str) -> Any:
        return self.changes.get(key, self.reading.values[key])

    @property
    def overrides(self) -> dict[str, object]:
        """What turns the file into the scenario on the screen."""
        return overrides_of(self.entry, self.step)

    @property
    def is_bare(self) -> bool:
        """Whether it is a network of which nothing has been asked yet."""
        scenario = self.scenario
        is_asked = scenario.problem.objective or not scenario.goal.is_front or scenario.limits_service
        return not (self.entry.is_scenario or is_asked)

    @property
    def design(self) -> Design | None:
        """The design on the screen, if there is one for the scenario as it stands."""
        if self.trial:
            return self.trial.answer.design if self.trial.answer else None
        return self.solve.design

    @property
    def shown_last(self) -> Design | None:
        return (self.solve.design if self.solve.done else None) or self.previous

    @property
    def link_ids(self) -> frozenset[str]:
        """Known at once after a toggle, while the figures are not."""
        if self.step.trial is not None:
            return self.step.trial
        return frozenset(self.solve.design.link_ids if self.solve.design else ())

    @property
    def reach(self) -> Job[Reach]:
        question = self.identity, self.scenario.problem.without_limits()
        return self.jobs.ask("reach", question, computing(tasks.reach, self.scenario))

    def go_to(self, step: Step) -> None:
        """Show a step that needs no other reading. Raises InputError if it does not fit this one."""
        if is_new_question := self.is_stale or step.changes != self.changes:
            self.scenario = self.reading.changed(step.changes)
        self.step, self.last_good, self.is_stale = step, step, False
        if is_new_question:
            self.solve_again()
        self._try()

    def wait_for_reading(self, step: Step) -> None:
        self.previous, self.step, self.is_stale = self.shown_last, step, True
        self.jobs.cancel_all(but=("read", "list", "export", "places", "reach"))
        with suppress(InputError):  # The reader has the last word.
            self.scenario = self.reading.changed(step.changes)

    def solve_again(self) -> None:
        self.has_solved |= self.solve.done and self.solve.design is not None
        self.previous = self.shown_last
        self.remember(self.solve)
        # Another method or seed is tried to see what it finds by itself.
        was, now = self.solve.scenario.settings, self.scenario.settings
        self._solve(list(self.solve.designs) if replace(was, time_limit=now.time_limit) == now else [])

    def _solve(self, last: list[Design]) -> None:
        self._context = context_of(self.changes)
        starts = {design.link_ids: design for design in (*self.starts_for(self.scenario.problem), *last)}
        self.solve = self.jobs.start("solve", Recording(self.scenario, wants_table=True, start=list(starts.values())))

    def remember(self, solve: Recording) -> None:
        """Let later solves begin from its designs."""
        self._known.remember(self._context, solve)

    def starts_for(self, problem: Problem) -> list[Design]:
        return self._known.to_start_from(self._context, problem.on(self.scenario.network))

    def _try(self) -> None:
        self.jobs.cancel("trial")
        ids = self.step.trial
        self.trial = None if ids is None else self.jobs.start("trial", computing(tasks.try_links, self.scenario, ids))

    def pin(self) -> None:
        """Keep the design on the screen to compare others with, or let go of it if it is the pinned one."""
        if self.entry.pinned and (self.design is None or self.link_ids == self.pinned_ids):
            self.entry.pinned, self.pinned_ids = None, frozenset()
        elif self.design:
            self.entry.pinned = Pinned(self.design, self.scenario.network)
            self.pinned_ids = frozenset(self.design.link_ids)

    def toggled(self, link_id: str) -> frozenset[str] | None:
        """The design on the screen with a link in place of its alternatives, or without it. None is the solver's."""
        ids, solved = _toggled(self.scenario.network, self.link_ids, link_id), self.solve.design
        return None if solved and ids == set(solved.link_ids) else ids


def overrides_of(entry: Entry, step: Step) -> dict[str, object]:
    """The flags and the changes, with links by names that outlast a change to the file's rows."""
    names = {key: tuple(lasting_names(step.network, ids)) for key, ids in step.rules.items() if step.network}
    return {**entry.overrides, **step.changes, **names}


def _same_ids(pinned: Pinned, network: Network) -> frozenset[str]:
    return frozenset(same_links(pinned.network, pinned.design.link_ids, network).values())


def _toggled(network: Network, ids: frozenset[str], link_id: str) -> frozenset[str]:
    """An existing link that must stay is in the design whenever no other of its choice is."""
    (toggled,) = network.select([link_id])
    new = [link for link in network.links if link.id in ids and not link.must_stay and link.id != link_id]
    if link_id not in ids:
        new = [link for link in new if link.choice is None or link.choice != toggled.choice] + [toggled]
    taken = {link.choice for link in new} - {None}
    kept = (link for link in network.links if link.must_stay and link.choice not in taken)
    return frozenset(link.id for link in (*new, *kept))
