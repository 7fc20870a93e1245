"""Last touches to the designs found."""

import numpy as np

from core.evaluators.evaluator import Point
from core.evaluators.exact.evaluator import Sweeper
from core.evaluators.reliability import Reliability
from core.model.model import TIE
from core.runtime.archive import Archive, figures_of, pick
from core.runtime.ledger import Run

_SWEEP_SECONDS = 5.0
_MOST_TRIALS = 500


def replace_estimates(run: Run) -> None:
    """Give estimated designs a far longer sweep than the search could afford, the pick first.

    Should a design then miss the floor after all, the one that it displaced comes back.
    """
    if not run.has_estimates:
        return
    sweeper = Sweeper(run.instance, run.control, min(_SWEEP_SECONDS, run.settings.seconds / 2))
    tried = set()
    while untried := tuple(p for p in run.archive.points if p.reliability.interval and p.links not in tried):
        point = pick(run.archive.objective, untried)
        tried.add(point.links)
        loss, exact = sweeper.loss(run.instance.indices(point.links))
        if exact:
            # What was pruned is no better than the estimate was thought to be, and that is all the floor can say now.
            run.floor = min(run.floor, figures_of(point)[run.archive.axes[0]])
            run.displaced = [other for other in run.displaced if other.links != point.links]
            _swap(run, point, point._replace(reliability=Reliability(loss)))
        if run.over:
            return


def drop_idle_links(run: Run) -> None:
    """The search builds every link that costs nothing. Take out those that also do nothing."""
    instance = run.instance
    free = instance.from_flags(instance.costs.values == 0) & ~instance.fixed
    trials = 0
    for point in run.archive.points if free else ():
        trimmed = point
        for link in np.flatnonzero(instance.flags(point.links & free)).tolist():
            if (trials := trials + 1) > _MOST_TRIALS or point.reliability.interval:
                break
            without = run.evaluator.point(trimmed.links ^ 1 << link)
            as_reliable = without.reliability.safe_loss <= min(
                point.reliability.loss * (1 + TIE / 100), instance.max_loss
            )
            if as_reliable and without.bandwidth >= point.bandwidth and not without.reliability.interval:
                trimmed = without
        if trimmed is not point:
            _swap(run, point, trimmed)


def _swap(run: Run, old: Point, new: Point) -> None:
    archive = Archive(run.instance)
    for point in (new, *(point for point in run.archive.points if point is not old), *run.displaced):
        archive.add(point)
    run.archive = archive
