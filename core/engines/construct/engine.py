"""First designs, found in moments at any size: one cheap connection laid over another, each avoiding those before."""

from collections.abc import Iterator
from itertools import islice

from core.engines.construct.connect import cheap_connection
from core.evaluators.evaluator import Point
from core.model.model import Instance, LinkSet
from core.runtime.ledger import Run

_MOST_LAYERS = 64
_MOST_EVALUATIONS = 8
_OUTLINE = 4


def construct(run: Run, connection: LinkSet) -> Point:
    """Offer ever larger designs until one meets the floors, and return that one, within the budget or not."""
    instance, evaluator = run.instance, run.evaluator
    tries = 0
    for links in _layers(instance, connection):
        run.control.check()
        too_weak = evaluator.sweeper.least_loss(instance.indices(links)) > instance.max_loss
        if too_weak or evaluator.bandwidth(links) < instance.min_bandwidth:
            continue
        point, tries = evaluator.point(links), tries + 1
        run.keep(point)
        if point.reliability.safe_loss <= instance.max_loss:
            return point
        if tries == _MOST_EVALUATIONS:
            break
    run.keep(point := evaluator.point(instance.everything))
    return point


def outline_front(run: Run, connection: LinkSet) -> None:
    """Give a front designs across its whole range, however little time is left for it."""
    for links in (*islice(_layers(run.instance, connection), 1, _OUTLINE), run.instance.everything):
        if run.over or run.instance.cost(links) > run.instance.max_cost:
            return
        run.offer(links)


def _layers(instance: Instance, links: LinkSet) -> Iterator[LinkSet]:
    costs, uses = instance.costs.values, instance.flags(links).astype(float)
    for _ in range(_MOST_LAYERS):
        yield links
        more = cheap_connection(instance, costs + uses * (costs.sum() + 1))
        if more is None or not more.links & ~links:
            return
        uses += instance.flags(more.links)
        links |= more.links
