"""The library's entry points. Each imports its heavy modules when it is called, so that `import core` is quick."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from pathlib import Path
from typing import TYPE_CHECKING

from core.data.analysis import Analysis
from core.data.errors import InputError, Interrupted
from core.data.events import Observer, Stage
from core.data.network import Network, by_choice
from core.data.parts import Link
from core.data.problem import Problem
from core.data.result import Design, Reach, Result, Status
from core.data.scenario import Scenario
from core.data.settings import DEFAULT_TIME_LIMIT, Settings
from core.runtime.control import Control

if TYPE_CHECKING:
    from core.runtime.ledger import Ledger

_DEFAULTS = Settings()
_FEW_LINKS = 40  # So many are evaluated exactly within milliseconds, however they lie.
_REACH_SETTINGS = Settings(samples=1000)
_REACH_SECONDS = 0.05


def load(source: str | Path, overrides: Mapping[str, object] | None = None, *, to_solve: bool = True) -> Scenario:
    """Read a scenario or network file, a bundled scenario by its name, or standard input for "-".

    `overrides` replaces keys of `[problem]`, `[solver]` and `[network]` by their bare names, with text or
    typed values; None unsets a key. Without `to_solve` the network need not suit the objective.
    Raises InputError with all the faults found.

    >>> load("thesis-rc", {"max_cost": 17}).problem.max_cost
    17.0
    """
    from core.io.scenario.loading import load_scenario

    return load_scenario(source, overrides or {}, to_solve)


def solve(
    network: Network,
    problem: Problem | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    start: Design | Iterable[Design] = (),
) -> Result:
    """Choose the links to build.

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
    problem, settings = problem or Problem(), settings or Settings()
    problem.check(network)
    starts = _link_ids_to_start_from(network, settings, start)
    control = Control(observer, settings.seconds)
    ledgers: list[Ledger] = []

    def work() -> None:
        from core.engines.methods import carry_out
        from core.model.model import Model
        from core.runtime.ledger import Ledger

        ledgers.append(Ledger(Model(network, problem), settings, control))
        carry_out(ledgers[0], starts)

    with suppress(Interrupted):
        control.run(work, "core.engines.methods")
    if ledgers:
        return ledgers[0].result()
    return Result(
        status=Status.UNKNOWN,
        objective=problem.goal,
        method=settings.method,
        seconds=control.elapsed,
        reason="stopped before the search began",
        interrupted=control.interrupted,
    )


def _link_ids_to_start_from(
    network: Network, settings: Settings, start: Design | Iterable[Design]
) -> list[Sequence[str]]:
    designs = [start] if isinstance(start, Design) else list(start or ())
    if not all(isinstance(design, Design) for design in designs):
        raise InputError("start must be a Design or several; link ids go in Settings(start=...)")
    starts: list[Sequence[str]] = [design.link_ids for design in designs]
    if settings.start:
        try:
            network.select(settings.start)
        except InputError as error:
            raise error.within("start") from None
        starts.append(settings.start)
    return starts


def evaluate(
    network: Network,
    links: Iterable[str | int] | None = None,
    terminals: Sequence[str] = (),
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    terminal_failures: str = "count",
) -> Design:
    """The figures of the links with these ids and the existing ones; by default, of the whole network.

    A link replaces the existing one of its choice. The whole network has the most reliable link of each choice.
    Links that do not connect the terminals have reliability 0. The figures are exact unless that
    would need more than the cap on memory or roughly the time limit: see `Design.evaluation`.
    Raises Interrupted if the observer stops it.
    """
    problem = _problem_of(
        network, network.fullest if links is None else network.select(links), terminals, terminal_failures
    )
    control, settings = Control(observer), settings or _DEFAULTS
    run = control.run_briefly if len(network.links) <= _FEW_LINKS and settings.evaluator == "exact" else control.run
    return run(lambda: _evaluate(network, problem, settings, control))


def _problem_of(network: Network, links: Iterable[Link], terminals: Sequence[str], terminal_failures: str) -> Problem:
    """The problem whose least design has these links."""
    new = [link for link in links if not link.existing]
    for choice, options in by_choice(new).items():
        if len(options) > 1:
            raise InputError(
                f"links {options[0].id!r} and {options[1].id!r} are alternatives of choice {choice!r}; keep one"
            )
    problem = Problem(terminals=terminals, require=[link.id for link in new], terminal_failures=terminal_failures)
    problem.check(network)
    return problem


def _evaluate(network: Network, problem: Problem, settings: Settings, control: Control) -> Design:
    from core.evaluators.evaluator import Evaluator, design_of
    from core.evaluators.monte_carlo.estimate import estimate
    from core.evaluators.sdp import network_reliability
    from core.model.model import Model

    control.emit(Stage("evaluate"))
    model = Model(network, problem)
    links = model.least
    if settings.evaluator == "exact":
        seconds = DEFAULT_TIME_LIMIT if settings.time_limit is None else settings.time_limit
        reliability = Evaluator(model, settings, control.stop, seconds).reliability(links)
    elif settings.evaluator == "sdp":
        reliability = network_reliability(model, model.indices(links), control.stop)
    else:
        reliability = estimate(model, model.indices(links), settings, control.stop)
    return design_of(model, links, reliability)


def reach(network: Network, problem: Problem, observer: Observer | None = None) -> Reach:
    """The cheapest and the fullest design for the problem's terminals and required and forbidden links.

    It is quick rather than precise: a wide network gets a rough estimate. Limits are ignored.
    """
    plain = problem.without_limits()
    plain.check(network)
    control = Control(observer)
    return control.run(lambda: _reach(network, plain, control))


def _reach(network: Network, problem: Problem, control: Control) -> Reach:
    from core.engines.construct.connect import cheap_connection
    from core.evaluators.evaluator import Evaluator, design_of
    from core.model.model import Model

    model = Model(network, problem)
    if (connection := cheap_connection(model)) is None:
        return Reach(None, None)
    evaluator = Evaluator(model, _REACH_SETTINGS, control.stop, _REACH_SECONDS)
    ends = (connection.links, model.fullest)
    return Reach(*(design_of(model, links, evaluator.reliability(links)) for links in ends))


def analyze(
    network: Network,
    terminals: Sequence[str] = (),
    links: Iterable[str | int] | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
    *,
    terminal_failures: str = "count",
) -> Analysis:
    """Analyse the links with these ids and the existing ones. The network's other links are the candidates to add.

    Without `links` that is the existing links, or the whole network if none exists. It takes at most about
    the time limit, and raises Interrupted if the observer stops it.

    >>> from core import Link
    >>> line = Network([Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.8), Link("A", "C", 5, 0.9)])
    >>> found = analyze(line, links=[1, 2])
    >>> found.critical_sites, found.importance[0].link.id, found.additions[0].unreliability
    (('B',), '2', 0.046)
    """
    if links is not None:
        chosen = network.select(links)
    else:
        chosen = () if any(link.existing for link in network.links) else network.fullest
    problem = _problem_of(network, chosen, terminals, terminal_failures)
    control = Control(observer)

    def work() -> Analysis:
        from core.analysis.analyzer import Analyzer
        from core.model.model import Model

        control.emit(Stage("evaluate"))
        return Analyzer(Model(network, problem), settings or Settings(), control).analysis()

    return control.run(work)


def judge(network: Network, problem: Problem, design: Design) -> dict[str, bool | None]:
    """For each criterion's name, whether the design meets its limit; None if an estimate is too close to tell."""
    from core.runtime.judge import judge_design

    return judge_design(network, problem, design)
