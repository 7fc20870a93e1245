"""A bound on cost from reliability, node by node: a terminal with few links is often cut off, and links cost money.

Each link's cost is shared between its two ends, and each node then chooses its links alone.

*Why a design's loss is at least the sum of h(v) over its terminals.* Let q(v) be the probability that all of v's
links fail, and x(v, e) the same without link e.

- Always h(v) = q(v) / 2: each link decides the isolation of two nodes at most (Finner's inequality).
- Without parallel links, `graph.isolation_loss` gives at least the sum of q(v), less q(e) x(u, e) x(v, e) for each
  link e = uv. Since ab <= (a*a + b*b) / 2, that is the sum of h(v) = q(v) (1 - sum of x(v, e) / 2). The bracket is
  at least 1/2 when no link fails more often than that.
- With three or more terminals no two leaves are joined, so a leaf's x(v, e) = 1 meets an x(u, e) of at most the
  worst link's q. Then h(v) = q(v) (1 - worst q).
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, inner, kernel, record
from core.engines.arrays import Question
from core.evaluators.exact.workspace import f8, i4

OPEN, IN, OUT = range(3)
MOST_OPTIONS = 8

# A node's options are to take `least`, `least` + 1, ... open links.
SITE = record(chosen=i4, open=i4, least=i4, options=i4, root=i4, last_share=f8, margin=f8)
OPTION = record(cost=f8, loss=f8)
Sites = Annotated[NDArray[Any], array_of(SITE)]
Options = Annotated[NDArray[Any], array_of(OPTION)]


class Degrees(NamedTuple):
    """`by_share` and `by_down` order each node's links as `Question.incident` does, the lowest first.

    `share` is the node's part of the cost of each link in `by_share`. `pairwise` allows the second form
    of h, and `leaf` is the bracket of a node with one link. The other arrays are scratch.
    """

    by_share: Ints
    share: Floats
    by_down: Ints
    pairwise: bool
    leaf: float
    sites: Sites
    options: Options
    steps: Options


@inner
def _sort(steps: Options) -> None:
    """Shell's sort, the most loss saved for its cost first."""
    gap = len(steps)
    while gap > 1:
        gap = gap // 3 if gap >= 24 else 1
        for i in range(gap, len(steps)):
            cost, saved, place = steps[i].cost, steps[i].loss, i
            while place >= gap and steps[place - gap].cost * saved > cost * steps[place - gap].loss:
                steps[place] = steps[place - gap]
                place -= gap
            steps[place].cost, steps[place].loss = cost, saved


@inner
def list_options(question: Question, degrees: Degrees, state: Flags, most_loss: float) -> tuple[float, float, int]:
    """List each terminal's options, each at the cost of its cheapest links and the loss of its best.

    Returns the cost and loss of everyone's first option, and the number of `steps` from one option to
    the next, which are sorted by the loss that they save for their cost. The cost is infinite if a
    terminal is cut off too often even with all its links.
    """
    links, steps = question.links, degrees.steps
    most_alone = min(-math.expm1(-most_loss) * (1 + 1e-9), 1.0)
    negligible = 0.01 * most_alone / len(question.terminals)
    cost = loss = 0.0
    count = 0
    for node in question.terminals:
        site = degrees.sites[node]
        alone, without_one, worst = 1.0, 0.0, 0.0
        for i in range(question.first[node], question.first[node + 1]):
            link = question.incident[i]
            if state[link] == IN:
                alone, without_one = alone * links[link].down, without_one * links[link].down + alone
            elif state[link] == OPEN:
                worst = max(worst, links[link].down)
        at_worst, price = alone, 0.0
        cheap = good = question.first[node]
        site.options = 0
        for taken in range(site.open + 1):
            if taken > 0:
                while state[degrees.by_share[cheap]] != OPEN:
                    cheap += 1
                while state[degrees.by_down[good]] != OPEN:
                    good += 1
                price += degrees.share[cheap]
                alone *= links[degrees.by_down[good]].down
                at_worst, without_one = at_worst * worst, without_one * worst + at_worst
                cheap, good = cheap + 1, good + 1
            if alone > most_alone or site.chosen + taken == 0:
                continue
            bracket = 1 - without_one / 2 if degrees.pairwise else 0.5
            option = degrees.options[node * MOST_OPTIONS + site.options]
            option.cost, option.loss = price, alone * (degrees.leaf if site.chosen + taken == 1 else bracket)
            # The last option listed stands for all that take more links.
            last = taken < site.open and (site.options == MOST_OPTIONS - 1 or option.loss < negligible)
            if last:
                option.loss = 0.0
            if site.options == 0:
                site.least, site.last_share = taken, degrees.share[cheap - 1] if taken > 0 else 0.0
                cost, loss = cost + price, loss + option.loss
            else:
                saved = degrees.options[node * MOST_OPTIONS + site.options - 1].loss - option.loss
                if saved > 0:
                    steps[count].cost, steps[count].loss = degrees.share[cheap - 1], saved
                    count += 1
            site.options += 1
            if last:
                break
        if site.options == 0:
            return math.inf, 0.0, 0
    _sort(steps[:count])
    return cost, loss, count


@inner
def price_of(steps: Options, loss: float, most_loss: float) -> tuple[float, float]:
    """The least cost of steps, whole or in part, that bring `loss` down to `most_loss`, and the last one's rate."""
    # The margin covers rounding in the sums, which cancel.
    surplus, cost = loss * (1 - 1e-9) - most_loss, 0.0
    if surplus <= 0:
        return 0.0, 0.0
    for i in range(len(steps)):
        if steps[i].loss >= surplus:
            return cost + steps[i].cost * surplus / steps[i].loss, steps[i].cost / steps[i].loss
        surplus, cost = surplus - steps[i].loss, cost + steps[i].cost
    return math.inf, 0.0


@inner
def loss_within(steps: Options, loss: float, money: float) -> float:
    """The least loss that steps, whole or in part, reach with this much money."""
    loss *= 1 - 1e-9
    for i in range(len(steps)):
        if steps[i].cost > money:
            return loss - steps[i].loss * money / steps[i].cost
        loss, money = loss - steps[i].loss, money - steps[i].cost
    return loss


@inner
def set_margins(question: Question, degrees: Degrees, rate: float, most_loss: float) -> float:
    """The Lagrangian bound on the open links' cost, with loss priced at `rate`.

    A node that must take a link whose share exceeds its `margin` raises that bound by the excess: the
    link at best replaces the dearest one of some option.
    """
    bound = -rate * most_loss * (1 + 1e-9) if rate > 0 else 0.0
    for node in question.terminals:
        site, options = degrees.sites[node], degrees.options[node * MOST_OPTIONS :]
        best = options[0].cost + rate * options[0].loss
        but_one = best - site.last_share
        for i in range(1, site.options):
            best = min(best, options[i].cost + rate * options[i].loss)
            but_one = min(but_one, options[i - 1].cost + rate * options[i].loss)
        site.margin = best - but_one
        bound += best
    return bound


@kernel
def least_cost(question: Question, degrees: Degrees, state: Flags, most_loss: float) -> float:
    """The bound on the open links' cost, for sites whose `chosen` and `open` are counted. It sets their margins."""
    cost, loss, count = list_options(question, degrees, state, most_loss)
    if cost == math.inf:
        return cost
    price, rate = price_of(degrees.steps[:count], loss, most_loss)
    set_margins(question, degrees, rate, most_loss)
    return cost + price
