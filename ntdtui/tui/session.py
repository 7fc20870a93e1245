"""One reading of the open scenario, at the user's latest step, and the library's answers about it."""

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from functools import lru_cache
from typing import Any, NamedTuple

from core import Design, InputError, Network, Problem, Reach, Scenario
from core.io.layout import places, routes
from core.report.findings import Findings
from ntdtui.tui import tasks
from ntdtui.tui.history import Step
from ntdtui.tui.jobs import Job, Jobs, computing
from ntdtui.tui.known_designs import KnownDesigns, context_of
from ntdtui.tui.library import Entry, Pinned
from ntdtui.tui.naming import Naming, completed
from ntdtui.tui.reading import Reading
from ntdtui.tui.recording import Recording


class Previous(NamedTuple):
    """An earlier answer's design, with its question. A bare network's `was_asked_for` by nobody, and is not shown."""

    design: Design
    scenario: Scenario
    was_asked_for: bool


class Pin(NamedTuple):
    """The pinned design's links in this reading, and how many of those that it built are `lost`."""

    ids: frozenset[str]
    lost: int = 0


class Session:
    """The question on the screen, and the jobs that answer it.

    `trial` evaluates a design that the user made by toggling links, and `previous` is the last answer.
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
        self.pin = _followed(entry.pinned, reading.naming) if entry.pinned else None
        self.identity = object()  # Stands for the network in a job's question, being quick to compare.
        network = self.scenario.network
        self.existing_ids = frozenset(link.id for link in network.links if link.existing)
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
        return _is_bare(self.entry, self.scenario)

    @property
    def design(self) -> Design | None:
        """The design on the screen, if there is one for the scenario as it stands."""
        if self.trial:
            return self.trial.answer.design if self.trial.answer else None
        return self.solve.design

    @property
    def shown_last(self) -> Previous | None:
        solve = self.solve
        if solve.done and solve.design:
            return Previous(solve.design, solve.scenario, not _is_bare(self.entry, solve.scenario))
        return self.previous

    @property
    def pinned_ids(self) -> frozenset[str] | None:
        """None without a pinned design that can be compared."""
        return self.pin.ids if self.pin and not self.pin.lost else None

    @property
    def link_ids(self) -> frozenset[str]:
        """Known at once after a toggle, while the figures are not."""
        if self.step.trial is not None:
            return self.step.trial
        return frozenset(self.solve.design.link_ids if self.solve.design else ())

    @property
    def reach(self) -> Job[Reach]:
        question = self.identity, without_limits(self.scenario.problem)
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
        self.jobs.cancel("draws")  # They try the last plan, and would slow the new solve.
        # Another method or seed is tried to see what it finds by itself.
        was, now = self.solve.scenario.settings, self.scenario.settings
        self._solve(list(self.solve.designs) if replace(was, time_limit=now.time_limit) == now else [])

    def retry(self) -> None:
        """Solve again, and have every other job that failed start afresh."""
        self.jobs.forget_failed()
        self.solve_again()
        self._try()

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

    def toggle_pin(self) -> None:
        """Keep the design on the screen to compare others with, or let go of it if it is the pinned one."""
        if self.pin and (self.design is None or self.link_ids == self.pinned_ids):
            self.entry.pinned = self.pin = None
        elif self.design:
            self.entry.pinned, self.pin = Pinned(self.link_ids, self.reading.naming), Pin(self.link_ids)

    def toggled(self, link_id: str) -> frozenset[str] | None:
        """The design on the screen with a link in place of its alternatives, or without it. None is the solver's."""
        ids, solved = _toggled(self.scenario.network, self.link_ids, link_id), self.solve.design
        return None if solved and ids == set(solved.link_ids) else ids


@lru_cache(maxsize=4)
def without_limits(problem: Problem) -> Problem:
    """It is remembered, since each frame needs it several times and it builds every demand anew."""
    return problem.without_limits()


def overrides_of(entry: Entry, step: Step) -> dict[str, object]:
    """The flags and the changes, with links by names that outlast a change to the file's rows."""
    names = {key: step.naming.names(ids) for key, ids in step.rules.items() if step.naming}
    return {**entry.overrides, **step.changes, **names}


def _is_bare(entry: Entry, scenario: Scenario) -> bool:
    is_asked = scenario.problem.objective or not scenario.goal.is_front or scenario.limits_service
    return not (entry.is_scenario or is_asked)


def _followed(pinned: Pinned, naming: Naming) -> Pin:
    """An existing link that is gone is no loss, as every other design lacks it too."""
    found = naming.ids_for(pinned.ids, pinned.naming)
    lost = [link for link in pinned.naming.network.select(pinned.ids) if link.id not in found and not link.existing]
    return Pin(completed(naming.network, set(found.values())), len(lost))


def _toggled(network: Network, ids: frozenset[str], link_id: str) -> frozenset[str]:
    if link_id in ids:
        return completed(network, ids - {link_id})
    (toggled,) = network.select([link_id])
    rivals = () if toggled.choice is None else network.choices[toggled.choice]
    return completed(network, ids - {link.id for link in rivals} | {link_id})
