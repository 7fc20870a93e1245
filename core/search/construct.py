"""First designs, found in moments at any size: one cheap connection laid over another, each avoiding those before."""

from core.instance import LinkSet
from core.measures.evaluator import Point
from core.run import Run
from core.search.connect import cheap_connection

_MOST_LAYERS = 8


def construct(run: Run, connection: LinkSet) -> Point:
    """Offer ever larger designs until one meets the floors, and return that one, within the budget or not."""
    instance = run.instance
    costs = instance.costs.values
    uses = instance.flags(connection).astype(float)
    links = connection
    for layer in range(1, _MOST_LAYERS + 2):
        point = run.evaluator.point(links)
        run.keep(point)
        meets_floors = point.reliability.safe_loss <= instance.max_loss and point.bandwidth >= instance.min_bandwidth
        if meets_floors or links == instance.everything:
            break
        more = cheap_connection(instance, costs + uses * (costs.sum() + 1))
        assert more is not None
        uses += instance.flags(more.links)
        links = links | more.links if more.links & ~links and layer < _MOST_LAYERS else instance.everything
    return point
