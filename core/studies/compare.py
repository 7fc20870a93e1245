"""Methods, orders and evaluators side by side on one problem."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from itertools import product

from core.data.events import Observer
from core.data.result import Result
from core.data.scenario import Scenario
from core.data.settings import EVALUATORS, Settings, every_order
from core.io.records.comparison import comparison_record
from core.io.records.text import Record
from core.studies.distance import distances
from core.studies.executors import Executor, Serial
from core.studies.runs import solve_scenario

_METHODS = ("dp", "dp-delete", "search", "exact", "auto")  # The quick ones first.


@dataclass(frozen=True)
class MethodRun:
    """One way of solving, and its result or the error that it raised."""

    settings: Settings
    outcome: Result | Exception

    @property
    def result(self) -> Result | None:
        return self.outcome if isinstance(self.outcome, Result) else None


def contenders(
    scenario: Scenario, methods: Sequence[str] = (), orders: Sequence[str] = (), evaluators: Sequence[str] = ()
) -> tuple[Settings, ...]:
    """The scenario's settings with each method, and the DP with each order and each evaluator.

    A list that is left out stands for all that suit the network. Orders and evaluators are crossed if both
    are given; otherwise the orders get the first evaluator, and the evaluators the first order.
    The DP that deletes links is varied only by the lists that are given.
    """
    crossed = bool(orders and evaluators)
    given_orders = [name for order in orders or ["default"] for name in _spelled_out(order, scenario)]
    given_pairs = list(product(given_orders, evaluators or ["exact"]))
    orders = [name for order in orders or ["all"] for name in _spelled_out(order, scenario)]
    evaluators = evaluators or EVALUATORS
    pairs = [*product(orders, evaluators if crossed else evaluators[:1]), *product(orders[:1], evaluators)]
    # They are made even if no method takes them, so that a misspelt name is refused.
    dps = [replace(scenario.settings, method="dp", order=order, evaluator=evaluator) for order, evaluator in pairs]
    found = []
    for method in methods or _METHODS:
        settings = replace(scenario.settings, method=method, order="default", evaluator="exact")
        if settings.method == "dp-delete":
            found += [replace(settings, order=order, evaluator=evaluator) for order, evaluator in given_pairs]
        else:
            found += dps if settings.is_dp else [settings]
    return tuple(dict.fromkeys(found))


def _spelled_out(order: str, scenario: Scenario) -> list[str]:
    if order.strip().lower() != "all":
        return [order]
    return ["default", *every_order(all(link.bandwidth is not None for link in scenario.network.links))]


def compare(
    scenario: Scenario,
    ways: Sequence[Settings] | None = None,
    observer: Observer | None = None,
    executor: Executor | None = None,
) -> Iterator[MethodRun]:
    """A run for each of the `ways`, by default all `contenders`, in their order and as each ends.

    Each has the whole time limit. After the observer says stop, the runs under way are the last.
    """
    scenario.problem.check(scenario.network)
    ways, executor = contenders(scenario) if ways is None else ways, executor or Serial()
    scenarios = (replace(scenario, settings=executor.fit(settings)) for settings in ways)
    return map(MethodRun, ways, executor.map(solve_scenario, scenarios, observer))


def comparison_records(scenario: Scenario, runs: Sequence[MethodRun]) -> list[Record]:
    pairs = zip(runs, distances([run.result for run in runs]), strict=True)
    return [comparison_record(scenario, run.settings, run.outcome, distance) for run, distance in pairs]
