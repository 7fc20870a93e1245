"""The library's entry points. Each imports its heavy modules when it is called, so that `import core` is quick."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any

from core.data.analysis import Analysis, BuildOrder
from core.data.arguments import check_type, list_of_names, listed, wrong_type
from core.data.demand import Breach, Service
from core.data.errors import InputError, Interrupted
from core.data.events import Observer, Stage
from core.data.floors import unused_floors_note
from core.data.network import Network, by_choice
from core.data.parts import Link
from core.data.problem import Problem
from core.data.repairs import has_repair_times
from core.data.result import Design, Reach, Result, Status
from core.data.scenario import Scenario
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.runtime.control import Control

if TYPE_CHECKING:
    from core.engines.phases.planner import Planner
    from core.runtime.ledger import Ledger

_DEFAULTS = Settings()
_FEW_LINKS = 40  # So many are evaluated exactly within milliseconds, however they lie.
_REACH_SETTINGS = Settings(samples=1000)
_REACH_SECONDS = 0.05
_ORDERING_SECONDS = 2.0


def load(source: str | Path, overrides: Mapping[str, object] | None = None, *, to_solve: bool = True) -> Scenario:
    """Read a scenario or network file, a bundled scenario by its name, or standard input for "-".

    `overrides` replaces keys of `[problem]`, `[solver]` and `[network]` by their bare names, with text or
    typed values; None unsets a key. Without `to_solve` the network need not suit the objective.
    Raises InputError with all the faults found.

    >>> load("thesis-rc", {"max_cost": 17}).problem.max_cost
    17.0
    """
    from core.io.scenario.loading import load_scenario

    if not isinstance(source, str | PathLike):
        raise wrong_type("source", source, "path or the name of a bundled scenario")
    if not isinstance(overrides, Mapping | None):
        raise wrong_type("overrides", overrides, "dict")
    return load_scenario(source, overrides or {}, to_solve)


def _unpacked(
    network: Network | Scenario, problem: Problem | None, settings: Settings | None, observer: Observer | None
) -> tuple[Network, Problem | None, Settings]:
    """The arguments that most functions share, checked. A scenario supplies those that are not given."""
    if isinstance(network, Scenario):
        problem = network.problem if problem is None else problem
        settings = network.settings if settings is None else settings
        network = network.network
    check_type("network", network, Network)
    for name, value, kind in (("problem", problem, Problem), ("settings", settings, Settings)):
        if value is not None:
            check_type(name, value, kind)
    check_observer(observer)
    return network, problem, settings or _DEFAULTS


def check_observer(observer: object) -> None:
    """Any object with an observer's methods will do."""
    if isinstance(observer, type):
        raise InputError(f"observer is the class {observer.__name__}; pass an instance of it")
    if observer is not None and not (hasattr(observer, "notify") and hasattr(observer, "should_stop")):
        raise wrong_type("observer", observer, "Observer")


def solve(
    network: Network | Scenario,
    problem: Problem | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    start: Design | Iterable[Design] = (),
) -> Result:
    """Choose the links to build. A scenario brings its problem and settings, unless others are given.

    The result is called optimal or infeasible only with a proof. When the time limit or the observer
    ends the run first, it holds the best design so far and, for one objective, a proven bound.

    `start` is an earlier design or front to begin from. The result is no worse than any of those that is
    feasible. They are evaluated afresh, without any links that this problem does not have.

    >>> from core import Link
    >>> triangle = Network([Link("A", "B", 1, 0.9), Link("B", "C", 2, 0.9), Link("A", "C", 4, 0.9)])
    >>> result = solve(triangle, Problem(min_reliability=0.8))
    >>> str(result.status), result.design.link_ids, result.design.reliability
    ('optimal', ('1', '2'), 0.81)
    """
    network, problem, settings = _unpacked(network, problem, settings, observer)
    problem = (problem or Problem()).on(network)
    problem.check(network)
    starts = _link_ids_to_start_from(network, settings, start)
    control = Control(observer, settings.seconds)
    ledgers: list[Ledger | Planner] = []

    def work() -> None:
        from core.engines.methods import carry_out, prepare
        from core.engines.phases.planner import Planner
        from core.model.model import Model
        from core.runtime.ledger import Ledger

        prepare(settings.method)
        if problem.budgets:
            ledgers.append(planner := Planner(network, problem, settings, control))
            planner.carry_out(starts)
        else:
            ledgers.append(ledger := Ledger(Model(network, problem), settings, control))
            carry_out(ledger, starts)

    with suppress(Interrupted):
        control.run(work, "core.engines.phases.planner")
    if ledgers:
        result, unused = ledgers[0].result(), None if problem.hubs else unused_floors_note(network, problem)
        result = _with_outage_rates(network, problem, result, observer) if has_repair_times(network) else result
        return replace(result, problem=problem, notes=(*result.notes, unused) if unused else result.notes)
    return Result(
        status=Status.UNKNOWN,
        objective=problem.goal,
        method=settings.method,
        seconds=control.elapsed,
        reason="stopped before the search began",
        interrupted=control.interrupted,
        problem=problem,
    )


def _with_outage_rates(network: Network, problem: Problem, result: Result, observer: Observer | None) -> Result:
    """The search has had its time, so this has a little of its own. Whoever stopped that does not wait for it."""
    from core.analysis.frequency import result_with_outage_rates

    control = Control(observer)
    with suppress(Interrupted):
        if not result.interrupted:
            return control.run(lambda: result_with_outage_rates(network, problem, result, control.stop))
    return result


def _link_ids_to_start_from(
    network: Network, settings: Settings, start: Design | Iterable[Design]
) -> list[Sequence[str]]:
    if isinstance(start, Result):
        raise wrong_type("start", start, "Design")
    designs = listed("start", start) if isinstance(start, Iterable | None) and not isinstance(start, str) else (start,)
    if not all(isinstance(design, Design) for design in designs):
        raise InputError("start must be a Design or several; link ids go in Settings(start=...)")
    starts: list[Sequence[str]] = [design.link_ids for design in designs]
    if settings.start:
        try:
            starts.append([link.id for link in _chosen(network, settings.start)])
        except InputError as error:
            raise error.within("start") from None
    return starts


def evaluate(
    network: Network | Scenario,
    links: Iterable[str | int] | Design | None = None,
    terminals: Sequence[str] = (),
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    problem: Problem | None = None,
) -> Design:
    """The figures of the links with these ids and the existing ones; by default, of the whole network.

    A link replaces the existing one of its choice. The whole network has the most reliable link of each choice.
    A lease that the ids leave out is put back; pass a `Design` to evaluate it without those that it cancels.
    A `problem` says what is measured: its terminals, hubs, demands, measure and `terminal_failures`.

    Links that do not connect the terminals have reliability 0, unless a measure of the demands says more. The
    figures are exact unless that would need more than the cap on memory or roughly the time limit: see
    `Design.evaluation`. Raises Interrupted if the observer stops it.
    """
    network, problem, settings = _unpacked(network, problem, settings, observer)
    problem = _with_links(network, () if links is None else _chosen(network, links), terminals, problem)
    control = Control(observer)
    is_brief = len(network.links) <= _FEW_LINKS and settings.evaluator == "exact"
    is_brief &= not (network.risks or problem.uses_demands or problem.demands or problem.hubs)
    is_brief &= not has_repair_times(network)
    return (control.run_briefly if is_brief else control.run)(
        lambda: _evaluate(network, problem, links is None, settings, control)
    )


def _chosen(network: Network, links: Iterable[str | int] | Design) -> tuple[Link, ...]:
    """A design's own links; or those with these ids, and the leases that they do not replace."""
    if isinstance(links, Design):
        return network.select(links.link_ids)
    named = [link for link in network.select(links) if not link.existing]
    replaced = by_choice(named)
    leases = (link for link in network.links if link.existing and link.cancellable and link.choice not in replaced)
    return *named, *leases


def _with_links(network: Network, links: Iterable[Link], terminals: Sequence[str], problem: Problem | None) -> Problem:
    """The problem whose least design has these links."""
    new = [link for link in links if not link.must_stay]
    for choice, options in by_choice(new).items():
        if len(options) > 1:
            raise InputError(
                f"links {options[0].id!r} and {options[1].id!r} are alternatives of choice {choice!r}; keep one"
            )
    ids, terminals = [link.id for link in new], list_of_names("terminals", terminals)
    if problem is None:
        problem = Problem(terminals=terminals, require=ids)
    else:
        unjudged = replace(problem, objective=None, max_cost=None, min_reliability=None, min_bandwidth=None, survive=0)
        problem = replace(unjudged, terminals=terminals or problem.terminals, require=ids, forbid=())
    problem.check(network)
    return problem


def _evaluate(network: Network, problem: Problem, is_whole: bool, settings: Settings, control: Control) -> Design:
    from core.criteria.report import report_of
    from core.evaluators.evaluator import Evaluator
    from core.evaluators.monte_carlo.estimate import estimate
    from core.evaluators.sdp import network_reliability
    from core.model.model import Model

    control.emit(Stage("evaluate"))
    model = Model(network, problem)
    evaluator, links = (
        Evaluator(model, settings, control.stop, _seconds_for(settings)),
        model.fullest if is_whole else model.least,
    )
    if settings.evaluator == "exact":
        reliability = evaluator.reliability(links)
    elif settings.evaluator == "sdp":
        reliability = network_reliability(model, model.indices(links), control.stop)
    else:
        reliability = estimate(model, model.indices(links), settings, control.stop)
    return _with_outages(network, problem, report_of(evaluator, links, reliability), settings, control)


def _with_outages(network: Network, problem: Problem, design: Design, settings: Settings, control: Control) -> Design:
    if not has_repair_times(network):
        return design
    from core.analysis.frequency import with_outage_rates

    return with_outage_rates(network, problem, design, control.stop, _seconds_for(settings))


def _seconds_for(settings: Settings) -> float:
    return DEFAULT_TIME_LIMIT if settings.time_limit is None else settings.time_limit


def downtimes(
    network: Network | Scenario,
    links: Iterable[str | int] | Design | None = None,
    problem: Problem | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    centre: str | None = None,
) -> tuple[Service, ...]:
    """How often each demand is cut off in the design that `evaluate` takes, the worst first.

    Without hubs or demands, it is how often each other terminal is cut off from the `centre`: by default the
    terminal that is least likely to lose all its links.

    >>> from core import Link
    >>> line = Network([Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.8)])
    >>> [(each.source, each.target, each.unreliability) for each in downtimes(line)]
    [('C', 'B', 0.2), ('A', 'B', 0.1)]
    """
    network, problem, settings = _unpacked(network, problem, settings, observer)
    if not isinstance(centre, str | int | None):
        raise wrong_type("centre", centre, "name")
    centre = None if centre is None else str(centre)
    chosen = network.fullest if links is None else _chosen(network, links)
    if problem is not None:
        demands = [replace(demand, max_delay=None) for demand in problem.demands]  # They keep their floors.
        problem = replace(problem.without_limits(), measure="connected", demands=demands)
    problem = _with_links(network, chosen, (), problem)
    control = Control(observer)

    def work() -> tuple[Service, ...]:
        from core.analysis.downtime import services

        control.emit(Stage("evaluate"))
        return services(network, problem, centre, settings, control.stop, _seconds_for(settings))

    return control.run(work)


def reach(network: Network, problem: Problem, observer: Observer | None = None) -> Reach:
    """The cheapest and the fullest design for the problem's terminals and required and forbidden links.

    It is quick rather than precise: a wide network gets a rough estimate. Limits are ignored.
    """
    check_type("problem", problem, Problem)
    check_observer(observer)
    plain = problem.without_limits()
    plain.check(network)
    control = Control(observer)
    return control.run(lambda: _reach(network, plain, control))


def _reach(network: Network, problem: Problem, control: Control) -> Reach:
    from core.engines.construct.connect import cheap_connection
    from core.evaluators.design import design_of
    from core.evaluators.evaluator import Evaluator
    from core.model.model import Model

    model = Model(network, problem)
    if (connection := cheap_connection(model)) is None:
        return Reach(None, None)
    evaluator = Evaluator(model, _REACH_SETTINGS, control.stop, _REACH_SECONDS)
    ends = (connection.links, model.fullest)
    return Reach(*(design_of(model, links, evaluator.reliability(links)) for links in ends))


def analyze(
    network: Network | Scenario,
    terminals: Sequence[str] = (),
    links: Iterable[str | int] | Design | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    problem: Problem | None = None,
) -> Analysis:
    """Analyse the links with these ids and the existing ones. Its other links are candidates, unless forbidden.

    Without `links` that is the existing links, or the whole network if none exists. It takes at most about
    the time limit, and raises Interrupted if the observer stops it. A `problem`, or a `Design` for the links, is as
    in `evaluate`.

    >>> from core import Link
    >>> line = Network([Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.8), Link("A", "C", 5, 0.9)])
    >>> found = analyze(line, links=[1, 2])
    >>> found.critical_sites, found.importance[0].link.id, found.additions[0].unreliability
    (('B',), '2', 0.046)
    """
    traffic = network.traffic if isinstance(network, Scenario) else ()
    network, problem, settings = _unpacked(network, problem, settings, observer)
    if links is not None:
        chosen = _chosen(network, links)
    else:
        chosen = _chosen(network, ()) if any(link.existing for link in network.links) else network.fullest
    barred = _barred_additions(network, problem, chosen) if problem else []
    problem = _with_links(network, chosen, terminals, problem)
    # Left as required, the chosen links would keep their alternatives out of the model.
    chosen_ids, problem = set(problem.require), replace(problem, require=(), forbid=barred)
    control = Control(observer)

    def work() -> Analysis:
        from core.analysis.analyzer import Analyzer
        from core.analysis.loads import loads_of
        from core.model.model import Model

        control.emit(Stage("evaluate"))
        analysis = Analyzer(Model(network, problem), chosen_ids, settings, control).analysis()
        design = _with_outages(network, problem, analysis.design, settings, control)
        loads = loads_of(network, problem, traffic, design.links, control.stop, _seconds_for(settings) / 2)
        return replace(analysis, design=design, loads=loads)

    return control.run(work)


def _barred_additions(network: Network, problem: Problem, chosen: Iterable[Link]) -> list[str]:
    """The links outside the design that are forbidden, or that would take the place of a required one."""
    required, forbidden = set(problem.require), set(problem.forbid)
    new = [link for link in chosen if not link.must_stay]
    decided, replaced = by_choice(network.select(required)), by_choice(new)
    kept = (link for link in network.links if link.must_stay and link.choice not in replaced)
    inside = {link.id for link in (*new, *kept)}
    outside = (link for link in network.links if link.id not in inside and link.id not in required)
    return [link.id for link in outside if link.id in forbidden or link.choice in decided]


def knee(result: Result) -> Design | None:
    """The design of a front beyond which money buys less than it does on average.

    It is None if the result is no trade-off against cost, or if the returns do not diminish.
    """
    from core.analysis import knee as fronts

    check_type("result", result, Result)
    return fronts.knee(result)


def rows(source: Network | Scenario | Design | Result | Analysis | Iterable[object]) -> list[dict[str, Any]]:
    """A table for `pandas.DataFrame`: a dict for each row, all with the same keys. Downtimes are in seconds a year.

    The rows are the links of a network, scenario or design, the designs of a result, the findings of an analysis, or
    the items of a list such as `network.nodes`, `analysis.additions` or what `downtimes` returns.

    >>> rows(Network([Link("A", "B", 5, 0.9)]))[0]["unreliability"]
    0.1
    """
    from core.io.rows import rows_of

    return rows_of(source)


def judge(network: Network, problem: Problem, design: Design) -> dict[str, bool | None]:
    """For each criterion's name, whether the design meets its limit; None if an estimate is too close to tell."""
    from core.runtime.judge import judge_design

    return judge_design(network, problem, design)


def breaches(
    network: Network, problem: Problem, design: Design, most_failures: int, observer: Observer | None = None
) -> list[Breach]:
    """The least sets of up to so many failures that cut terminals off, or break a limit on the design's service."""
    control = Control(observer)

    def work() -> list[Breach]:
        from core.runtime.judge import breaches_of

        return breaches_of(network, problem, design, most_failures, control.stop)

    return control.run(work)


def build_order(
    network: Network,
    problem: Problem,
    design: Design,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    start: Design | None = None,
) -> BuildOrder:
    """The design's new links in the order in which the downtimes after each add up to the least.

    They are built onto the existing links, or onto a `start` such as the year before. A lease that the design cancels
    stays until all are built. It takes about the time limit at most, which is 2 s unless the settings give one, and
    raises Interrupted if the observer stops it.

    >>> links = [Link("A", "B", 0, 0.9, existing=True), Link("A", "B", 1, 0.5), Link("A", "B", 1, 0.8)]
    >>> order = build_order(Network(links), Problem(), evaluate(Network(links)))
    >>> [(step.link.id, step.unreliability) for step in order.steps], order.is_best
    ([('3', 0.02), ('2', 0.01)], True)
    """
    settings, control = settings or _DEFAULTS, Control(observer)
    if settings.time_limit is None:
        settings = replace(settings, time_limit=_ORDERING_SECONDS)

    def work() -> BuildOrder:
        from core.analysis.build_order import Builder

        return Builder(network, problem, design, start, settings, control).order()

    return control.run(work)
