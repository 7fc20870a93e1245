"""The steps of a solve that come before and after its engines."""

from collections.abc import Sequence
from dataclasses import replace

from core.compiled.jit import Ints
from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import Solution
from core.criteria.report import report_of
from core.engines.inputs import links_taken_as_given
from core.evaluators.demands.evaluator import DemandEvaluator
from core.evaluators.exact.evaluator import ExactEvaluator
from core.evaluators.truncated.interval import guaranteed_interval, relative_width
from core.model.loss import Reliability
from core.model.model import Model
from core.model.tolerances import NOISE
from core.runtime.ledger import Ledger
from core.runtime.pick import pick

_MOST_SECONDS = 5.0
_INTERVAL_SHARE = 0.2  # Of the time for an exact figure.
_MOST_TRIALS = 500


def measure_existing(ledger: Ledger) -> None:
    model, evaluator = ledger.model, ledger.evaluator
    if sum(link.existing for link in model.links) < sum(link.existing for link in model.network.links):
        model = Model(model.network, replace(model.problem, require=(), forbid=()))  # The rules have taken one out.
        evaluator = evaluator.for_model(model)
    if existing := model.from_indices(i for i, link in enumerate(model.links) if link.existing):
        ledger.before = report_of(evaluator, existing | model.virtual, evaluator.reliability(existing | model.virtual))


def offer_starts(ledger: Ledger, starts: Sequence[Sequence[str]]) -> None:
    model = ledger.model
    places = {link.id: place for place, link in enumerate(model.links)} if starts else {}
    for ids in starts:
        ledger.control.stop.check()
        ledger.offer(model.from_indices(places[id] for id in ids if id in places))


def replace_estimates(ledger: Ledger) -> None:
    """Give estimated designs far longer than the engines could afford, the pick first.

    That may bring an exact figure, or else a narrower interval.
    """
    if not ledger.has_estimates:
        return
    model, stop, seconds = ledger.model, ledger.control.stop, min(_MOST_SECONDS, ledger.settings.seconds / 2)
    evaluator, tried = ExactEvaluator(model, stop, seconds), set()
    while untried := tuple(s for s in ledger.archive.solutions if s.is_estimated and s.links not in tried):
        solution = pick(ledger.criteria, untried)
        tried.add(solution.links)
        picked = model.indices(solution.links)
        loss, exact = evaluator.loss(picked)
        better = Reliability(loss) if exact else _interval_of(ledger, picked, loss, _INTERVAL_SHARE * seconds)
        if better and relative_width(better) <= relative_width(solution.reliability):
            ledger.correct(solution.links, better)
        if ledger.is_over:
            return


def _interval_of(ledger: Ledger, picked: Ints, least_loss: float, seconds: float) -> Reliability | None:
    """An interval on the loss under the problem's own measure, if one is found."""
    model, stop = ledger.model, ledger.control.stop
    if congestion := ledger.evaluator.exact.congestion:
        return congestion.interval(picked, least_loss, int(seconds * WORK_A_SECOND))
    if model.measure.uses_demands:
        return DemandEvaluator(model, ledger.evaluator.settings, stop, seconds).approximate(picked).measure
    found, _ = guaranteed_interval(model, picked, int(seconds * WORK_A_SECOND), stop)
    return found


def drop_idle_links(ledger: Ledger) -> None:
    """The engines build every link that costs nothing. Take out the new ones that also do nothing."""
    model = ledger.model
    free, trials_left = links_taken_as_given(ledger) & ~model.fixed, _MOST_TRIALS
    free &= ~model.from_indices(link for link in model.indices(free).tolist() if model.links[link].existing)
    if not free:
        return
    for solution in ledger.archive.best():
        if solution.is_estimated:
            continue
        trimmed = solution
        for link in model.indices(solution.links & free).tolist()[:trials_left]:
            trials_left -= 1
            without = ledger.criteria.evaluate(trimmed.links ^ (1 << link))
            if _is_as_good(without, solution, ledger.criteria.limits):
                trimmed = without
        ledger.archive.substitute(solution, trimmed)


def _is_as_good(one: Solution, other: Solution, limits: tuple[float, ...]) -> bool:
    figures = zip(one.figures, other.figures, limits, strict=True)
    within_noise = all(mine <= min(theirs + abs(theirs) * NOISE / 2, limit) for mine, theirs, limit in figures)
    return within_noise and not one.is_estimated
