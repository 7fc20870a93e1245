"""The thesis's experiments, with the figures and claims that it prints. published.toml explains the fields."""

import tomllib
from collections.abc import Sequence
from dataclasses import dataclass
from functools import cache
from importlib.resources import files
from typing import Any

from core.data.errors import refuse, suggestion
from core.io.scenario.catalog import bundled
from core.studies.reproduce.questions import QUESTIONS, Question

PARTS = {
    "twenty": "The twenty networks",
    "benchmarks": "The benchmarks with links deleted",
    "complete": "The complete graphs",
    "grids": "The grids",
}
MOST_DELETED = 5


@dataclass(frozen=True)
class Case:
    """Printed results are values of the question's figure. `whole` is the printed reliability of all the links."""

    network: str
    limit: float | None = None
    deleted: int | None = None
    link_reliability: float | None = None
    printed: float | None = None
    by_order: tuple[float, ...] = ()
    optimum: float | None = None
    items: int | None = None
    whole: float | None = None


@dataclass(frozen=True)
class Claim:
    """A claim of the thesis.

    It is about version 2 unless `long`; with `pareto` about the -P algorithm, with `network` about that alone.
    """

    rule: str
    published: Any
    source: str
    long: bool = False
    pareto: bool = False
    network: str | None = None


@dataclass(frozen=True)
class Experiment:
    part: str
    problem: str
    source: str
    orders: tuple[str, ...]
    claims: tuple[Claim, ...]
    cases: tuple[Case, ...]
    tally: tuple[int, ...] = ()

    @property
    def name(self) -> str:
        return f"{self.part}-{self.problem}"

    @property
    def question(self) -> Question:
        return QUESTIONS[self.problem]


def experiments(names: Sequence[str] = ()) -> tuple[Experiment, ...]:
    """The experiments of the named parts or with these names, in the thesis's order; by default all."""
    wanted = [name.strip().lower() for name in names or PARTS]
    known = [*PARTS, *(experiment.name for experiment in _all())]
    choices = f"; choose from {', '.join(PARTS)}"
    refuse(f"part {name!r} is unknown{suggestion(name, known) or choices}" for name in wanted if name not in known)
    return tuple(each for each in _all() if each.part in wanted or each.name in wanted)


@cache
def _all() -> tuple[Experiment, ...]:
    text = files(__package__).joinpath("published.toml").read_text("utf-8")
    return tuple(_experiment(**table) for table in tomllib.loads(text)["experiments"])


def _experiment(part: str, problem: str, source: str, **lists: Any) -> Experiment:
    cases = [_case(QUESTIONS[problem], lists.get("whole", {}), **table) for table in lists["cases"]]
    if part == "benchmarks":  # The thesis lists only those that its DP missed.
        listed = {(case.network, case.deleted): case for case in cases}
        networks = [entry.name for entry in bundled() if entry.group == "networks"]
        keys = [(network, deleted) for network in networks for deleted in range(1, MOST_DELETED + 1)]
        cases = [listed.get((network, deleted), Case(network, deleted=deleted)) for network, deleted in keys]
    claims = tuple(Claim(**table) for table in lists["claims"])
    return Experiment(
        part, problem, source, tuple(lists["orders"]), claims, tuple(cases), tuple(lists.get("tally", ()))
    )


def _case(question: Question, whole: dict[str, float], by_order: Sequence[Any] = (), **fields: Any) -> Case:
    values = tuple(each[1] / each[0] if isinstance(each, list) else each for each in by_order)
    fields.setdefault("printed", question.best(*values))
    return Case(by_order=values, whole=whole.get(fields["network"]), **fields)
