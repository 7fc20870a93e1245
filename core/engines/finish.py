"""The steps of a solve that come before and after its engines."""

from collections.abc import Sequence
from dataclasses import replace

from core.compiled.records import WORK_A_SECOND
from core.criteria.registry import Solution
from core.criteria.report import report_of
from core.engines.inputs import links_taken_as_given
from core.evaluators.enclosure.enclose import enclose, relative_width
from core.evaluators.exact.evaluator import ExactEvaluator
from core.model.loss import Reliability
from core.model.model import Model
from core.model.tolerances import NOISE
from core.runtime.ledger import Ledger
from core.runtime.pick import pick

_MOST_SECONDS = 5.0
_MOST_TRIALS = 500


def measure_existing(ledger: Ledger) -> None:
    model, evaluator = ledger.model, ledger.evaluator
    if sum(link.existing for link in model.links) < sum(link.existing for link in model.network.links):
        model = Model(model.network, replace(model.problem, require=()))  # A required link has replaced one.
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
        loss, exact = evaluator.loss(picked := model.indices(solution.links))
        better = Reliability(loss) if exact else enclose(model, picked, int(seconds / 5 * WORK_A_SECOND), stop)[0]
        if better and relative_width(better) <= relative_width(solution.reliability):
            ledger.correct(solution.links, better)
        if ledger.is_over:
            return


def drop_idle_links(ledger: Ledger) -> None:
    """The engines build every link that costs nothing. Take out those that also do nothing."""
    model = ledger.model
    free, trials_left = links_taken_as_given(ledger) & ~model.fixed, _MOST_TRIALS
    for solution in ledger.archive.best() if free else ():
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
