"""The runs of a sweep, in their fixed order, and the scenario of each."""

import math
from collections import Counter
from collections.abc import Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from functools import lru_cache
from pathlib import Path
from typing import Any, NamedTuple

from core.api import load
from core.data.errors import InputError, refuse
from core.data.events import Observer
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.io.scenario.keys import KEYS, LIMIT_KEYS, SERVICE_KEYS, given_for, parse_overrides
from core.studies.executors import Executor
from core.studies.runs import solve_scenario
from core.studies.sweep.stamp import stamp
from core.studies.sweep.variation import MOST_RUNS, Variation

_SPARE_NETWORKS = 64  # Kept in memory beside one for each source.


@dataclass(frozen=True)
class SweepRun:
    """One run of a sweep.

    `scenario` is an error if it could not be loaded. `stamp` tells its sweep and its scenario from all others.
    """

    number: int
    source: str
    values: Mapping[str, Any]
    scenario: Scenario | Exception
    stamp: str


class _Base(NamedTuple):
    scenario: Scenario | Exception
    digest: str


class Sweep:
    """Every combination of some keys' values, for each source.

    Runs are numbered from 1: source by source, with the last variation changing fastest.
    """

    def __init__(
        self, sources: Sequence[str], variations: Sequence[Variation], overrides: Mapping[str, object] | None = None
    ) -> None:
        self.sources, self.variations = tuple(sources), tuple(variations)
        self.keys = tuple(variation.key.name for variation in variations)
        self.size = len(sources) * math.prod(len(variation.values) for variation in variations)
        self.stamp = stamp(len(sources), self.keys, [variation.values for variation in variations])
        self._overrides = parse_overrides(overrides or {})
        refuse(self._faults())
        self._base = lru_cache(len(sources) + _SPARE_NETWORKS)(self._load)
        self._files: dict[Path, int | None] = {}

    def _faults(self) -> Iterator[str]:
        for name, times in Counter(self.keys).items():
            if times > 1:
                yield f"{name} is varied {times} times; give one list, as in --vary {name}=A,B"
            if name in self._overrides:
                yield f"{name} is both varied and set by {KEYS[name].flag}; drop one"
        if self.size > MOST_RUNS:
            yield f"the sweep has {self.size:,} runs, and the most is {MOST_RUNS:,}; take larger steps, or split it"

    @property
    def numbers(self) -> range:
        return range(1, self.size + 1)

    def read(self) -> list[Path]:
        """Load each source now, so that a later edit changes no run. Returns the files that the runs read.

        Raises InputError if no run at all has a scenario.
        """
        firsts = [self.run(number) for number in self.numbers[:: self.size // len(self.sources)]]
        if all(isinstance(self._base_of(*self.place(number)).scenario, InputError) for number in self.numbers):
            refuse(dict.fromkeys(fault for run in firsts for fault in getattr(run.scenario, "faults", ())))
        varied = (path for each in self.variations if each.key.kind == "path" for path in each.values if path)
        return [*self._files, *(Path(path).expanduser() for path in varied)]

    def place(self, number: int) -> tuple[str, dict[str, Any]]:
        """A run's source and its varied values."""
        rest, values = number - 1, []
        for variation in reversed(self.variations):
            rest, index = divmod(rest, len(variation.values))
            values.append(variation.values[index])
        return self.sources[rest], dict(zip(self.keys, reversed(values), strict=True))

    def run(self, number: int) -> SweepRun:
        source, values = self.place(number)
        scenario, digest = self._base_of(source, values)
        if isinstance(scenario, Scenario):
            try:
                problem = replace(scenario.problem, **given_for("problem", values))
                problem.check(scenario.network)
                settings = replace(scenario.settings, **given_for("solver", values))
                scenario = replace(scenario, problem=problem, settings=settings)
            except InputError as error:
                scenario = error.within(source)
        return SweepRun(number, source, values, scenario, f"{self.stamp}-{digest}")

    def _base_of(self, source: str, values: Mapping[str, Any]) -> _Base:
        """Only the keys that bear on the network or on its demands call for reading the file again."""
        read = {k: v if KEYS[k].table == "network" or k in SERVICE_KEYS else None for k, v in values.items()}
        base = self._base(source, tuple(read.items()))
        if "terminals" in values and isinstance(base.scenario, Scenario) and base.scenario.problem.demands:
            return self._base(source, tuple((read | {"terminals": values["terminals"]}).items()))
        return base

    def _load(self, source: str, values: tuple[tuple[str, Any], ...]) -> _Base:
        try:
            scenario = load(source, self._overrides | dict(values), to_solve=False)
        except Exception as error:  # noqa: BLE001 - one failing scenario must not stop the rest
            return _Base(error, stamp())
        for path in scenario.sources:
            if self._files.setdefault(path, edited := _last_edit(path)) != edited:
                return _Base(InputError(f"{path}: it was changed during the sweep"), stamp())
        return _Base(scenario, stamp(scenario.name, scenario.network, scenario.problem, scenario.settings))

    def carry_out(
        self, numbers: Iterable[int], executor: Executor, observer: Observer | None = None
    ) -> Iterator[tuple[SweepRun, Result | Exception]]:
        """These runs with their outcomes, as they finish. One that the observer cuts short is left out.

        A run starts from the last answer of its series: the runs that differ from it only in their limits.
        """
        under_way: dict[int, SweepRun] = {}
        last_answers: dict[tuple[object, ...], tuple[Design, ...]] = {}

        def tasks() -> Iterator[_Task]:
            for position, number in enumerate(numbers):
                under_way[position] = run = self.run(number)
                if isinstance(scenario := run.scenario, Scenario):
                    scenario = replace(scenario, settings=executor.fit(scenario.settings))
                yield _Task(scenario, last_answers.get(_series(run), ()))

        for position, outcome in executor.finished(_solve, tasks(), observer):
            run = under_way.pop(position)
            if isinstance(outcome, Result) and isinstance(run.scenario, Scenario):
                if outcome.interrupted:
                    continue
                if run.scenario.settings.builds_on_answers and outcome.design and run.values.keys() & LIMIT_KEYS:
                    last_answers[_series(run)] = outcome.front or (outcome.design,)
            yield run, outcome


class _Task(NamedTuple):
    scenario: Scenario | Exception
    start: tuple[Design, ...]


def _series(run: SweepRun) -> tuple[object, ...]:
    return run.source, *(value for key, value in run.values.items() if key not in LIMIT_KEYS)


def _solve(task: _Task, observer: Observer) -> Result | Exception:
    if isinstance(task.scenario, Exception):
        return task.scenario
    return solve_scenario(task.scenario, observer, task.start)


def _last_edit(path: Path) -> int | None:
    try:
        return path.stat().st_mtime_ns
    except OSError:
        return None
