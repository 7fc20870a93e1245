"""The figures of a given network or design."""

from collections.abc import Iterable, Sequence

from core.control import Control
from core.events import Observer, Stage
from core.network import Network
from core.problem import Problem
from core.result import Design, Reach
from core.settings import DEFAULT_TIME_LIMIT, Settings

_DEFAULTS = Settings()
_FEW_LINKS = 40
_REACH_SETTINGS = Settings(samples=1000)
_REACH_SECONDS = 0.05


def evaluate(
    network: Network,
    links: Iterable[str | int] | None = None,
    terminals: Sequence[str] = (),
    settings: Settings | None = None,
    observer: Observer | None = None,
) -> Design:
    """The figures of the links with these ids and the existing ones; by default, of the whole network.

    Links that do not connect the terminals have reliability 0. The figures are exact unless the sweep
    would need more than its cap on states or roughly the time limit: see `Design.evaluation`.
    Raises Interrupted if the observer stops it.
    """
    chosen = network.links if links is None else network.select(links)
    problem = Problem(terminals=terminals, require=[link.id for link in chosen])
    problem.check(network)
    control, settings = Control(observer), settings or _DEFAULTS
    is_instant = len(network.links) <= _FEW_LINKS and settings.evaluator == "exact" and Control.kernels_loaded
    if is_instant and observer is None:  # Starting a thread would take longer than the work.
        return _evaluate(network, problem, settings, control)
    return control.run(lambda: _evaluate(network, problem, settings, control))


def _evaluate(network: Network, problem: Problem, settings: Settings, control: Control) -> Design:
    from core.instance import Instance
    from core.measures.evaluator import Evaluator, design_of
    from core.measures.monte_carlo import estimate
    from core.measures.sdp import network_reliability

    control.emit(Stage("evaluate"))
    instance = Instance(network, problem)
    if settings.evaluator == "exact":
        seconds = DEFAULT_TIME_LIMIT if settings.time_limit is None else settings.time_limit
        reliability = Evaluator(instance, settings, control, seconds).reliability(instance.fixed)
    elif settings.evaluator == "sdp":
        reliability = network_reliability(instance, instance.indices(instance.fixed), control)
    else:
        reliability = estimate(instance, instance.indices(instance.fixed), settings, control)
    return design_of(instance, instance.fixed, reliability)


def reach(network: Network, problem: Problem, observer: Observer | None = None) -> Reach:
    """The cheapest and the fullest design for the problem's terminals and required and forbidden links.

    It is quick rather than precise: a wide network gets a rough estimate. Limits are ignored.
    """
    plain = Problem(terminals=problem.terminals, require=problem.require, forbid=problem.forbid)
    plain.check(network)
    control = Control(observer)
    return control.run(lambda: _reach(network, plain, control))


def _reach(network: Network, problem: Problem, control: Control) -> Reach:
    from core.instance import Instance
    from core.measures.evaluator import Evaluator, design_of
    from core.search.connect import cheap_connection

    instance = Instance(network, problem)
    if (connection := cheap_connection(instance)) is None:
        return Reach(None, None)
    evaluator = Evaluator(instance, _REACH_SETTINGS, control, _REACH_SECONDS)
    ends = (connection.links, instance.everything)
    return Reach(*(design_of(instance, links, evaluator.reliability(links)) for links in ends))
