"""A bound on cost from reliability, node by node: a terminal with few links is often cut off, and links cost money.

Each link's cost is shared between its two ends, and each node then chooses its links alone.

*Why a design's loss is at least the sum of h(v) over its terminals.* Let q(v) be the probability that all of v's
links fail, and x(v, e) the same without link e.

- Always h(v) = q(v) / 2: each link decides the isolation of two nodes at most (Finner's inequality).
- Without parallel links, `reduce.isolation_loss` gives at least the sum of q(v), less q(e) x(u, e) x(v, e) for each
  link e = uv. Since ab <= (a*a + b*b) / 2, that is the sum of h(v) = q(v) (1 - sum of x(v, e) / 2). The bracket is
  at least 1/2 when no link fails more often than that.
- With three or more terminals no two leaves are joined, so a leaf's x(v, e) = 1 meets an x(u, e) of at most the
  worst link's q. Then h(v) = q(v) (1 - worst q).
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, inline, inner, kernel, record
from core.compiled.records import f8, i4
from core.engines.arrays import ProblemArrays
from core.engines.branch.tree import IN, OPEN, Degrees
from core.model.tolerances import BOUND_MARGIN

MOST_OPTIONS = 8

# A terminal has `count` options: to take `fewest`, `fewest` + 1, ... open links.
MENU = record(fewest=i4, count=i4, last_share=f8, margin=f8)
OPTION = record(cost=f8, loss=f8)
UPGRADE = record(cost=f8, saved=f8)  # From one option to the next.
Menus = Annotated[NDArray[Any], array_of(MENU)]
Options = Annotated[NDArray[Any], array_of(OPTION)]
Upgrades = Annotated[NDArray[Any], array_of(UPGRADE)]


class Isolation(NamedTuple):
    """`share_at_u` is the part of each link's cost that falls to its end u.

    `by_share` and `by_down` list each node's links where `ProblemArrays.incident` does, the lowest first, and
    `share` is the node's part of each link in `by_share`. `pairwise` allows the second form of h, and `leaf` is
    the bracket of a node with one link. The other arrays are scratch.
    """

    share_at_u: Floats
    by_share: Ints
    share: Floats
    by_down: Ints
    pairwise: bool
    leaf: float
    menus: Menus
    options: Options
    upgrades: Upgrades


@inner
def _sort(upgrades: Upgrades) -> None:
    """Shell's sort, the most loss saved for its cost first."""
    gap = len(upgrades)
    while gap > 1:
        gap = gap // 3 if gap >= 24 else 1
        for i in range(gap, len(upgrades)):
            cost, saved, place = upgrades[i].cost, upgrades[i].saved, i
            while place >= gap and upgrades[place - gap].cost * saved > cost * upgrades[place - gap].saved:
                upgrades[place] = upgrades[place - gap]
                place -= gap
            upgrades[place].cost, upgrades[place].saved = cost, saved


@inline
def _write_menu(
    problem: ProblemArrays, isolation: Isolation, state: Flags, degrees: Degrees, node: int, most_alone: float
) -> None:
    """List a terminal's options, each at the cost of its cheapest links and the loss of its best."""
    links, menu, degree = problem.links, isolation.menus[node], degrees[node]
    alone, without_one, worst = 1.0, 0.0, 0.0  # q(v), the sum of x(v, e), and the q of the worst open link.
    for i in range(problem.first[node], problem.first[node + 1]):
        link = problem.incident[i]
        if state[link] == IN:
            alone, without_one = alone * links[link].down, without_one * links[link].down + alone
        elif state[link] == OPEN:
            worst = max(worst, links[link].down)
    negligible = 0.01 * most_alone / len(problem.terminals)
    at_worst, price, share = alone, 0.0, 0.0
    cheap = good = problem.first[node]
    menu.count = 0
    for taken in range(degree.open + 1):
        if taken > 0:
            while state[isolation.by_share[cheap]] != OPEN:
                cheap += 1
            while state[isolation.by_down[good]] != OPEN:
                good += 1
            share = isolation.share[cheap]
            price += share
            alone *= links[isolation.by_down[good]].down
            at_worst, without_one = at_worst * worst, without_one * worst + at_worst
            cheap, good = cheap + 1, good + 1
        if alone > most_alone or degree.chosen + taken == 0:
            continue
        if menu.count == 0:
            menu.fewest, menu.last_share = taken, share
        bracket = 1 - without_one / 2 if isolation.pairwise else 0.5
        option = isolation.options[node * MOST_OPTIONS + menu.count]
        option.cost, option.loss = price, alone * (isolation.leaf if degree.chosen + taken == 1 else bracket)
        menu.count += 1
        if taken < degree.open and (menu.count == MOST_OPTIONS or option.loss < negligible):
            option.loss = 0.0  # It stands for all the options that take more links.
            return


@inner
def list_options(
    problem: ProblemArrays, isolation: Isolation, state: Flags, degrees: Degrees, most_loss: float
) -> tuple[float, float, int]:
    """The cost and the loss of every terminal's first option, and the number of `upgrades`, which are sorted.

    The cost is infinite if a terminal is cut off too often even with all its links.
    """
    most_alone = min(-math.expm1(-most_loss) * (1 + BOUND_MARGIN), 1.0)
    cost, loss, count = 0.0, 0.0, 0
    for node in problem.terminals:
        _write_menu(problem, isolation, state, degrees, node, most_alone)
        if isolation.menus[node].count == 0:
            return math.inf, 0.0, 0
        options = isolation.options[node * MOST_OPTIONS :]
        cost, loss = cost + options[0].cost, loss + options[0].loss
        for i in range(1, isolation.menus[node].count):
            upgrade = isolation.upgrades[count]
            upgrade.cost, upgrade.saved = options[i].cost - options[i - 1].cost, options[i - 1].loss - options[i].loss
            count += upgrade.saved > 0
    _sort(isolation.upgrades[:count])
    return cost, loss, count


@inner
def price_of(upgrades: Upgrades, loss: float, most_loss: float) -> tuple[float, float]:
    """The least cost of upgrades, whole or in part, that bring `loss` down to `most_loss`, and the last one's rate."""
    surplus, cost = loss * (1 - BOUND_MARGIN) - most_loss, 0.0
    if surplus <= 0:
        return 0.0, 0.0
    for i in range(len(upgrades)):
        upgrade = upgrades[i]
        if upgrade.saved >= surplus:
            return cost + upgrade.cost * surplus / upgrade.saved, upgrade.cost / upgrade.saved
        surplus, cost = surplus - upgrade.saved, cost + upgrade.cost
    return math.inf, 0.0


@inner
def loss_within(upgrades: Upgrades, loss: float, money: float) -> float:
    """The least loss that upgrades, whole or in part, reach with this much money."""
    loss *= 1 - BOUND_MARGIN
    for i in range(len(upgrades)):
        upgrade = upgrades[i]
        if upgrade.cost > money:
            return loss - upgrade.saved * money / upgrade.cost
        loss, money = loss - upgrade.saved, money - upgrade.cost
    return loss


@inner
def set_margins(terminals: Ints, isolation: Isolation, rate: float, most_loss: float) -> float:
    """The Lagrangian bound on the open links' cost, with loss priced at `rate`.

    A node that must take a link whose share exceeds its `margin` raises that bound by the excess: the
    link at best replaces the dearest one of some option.
    """
    bound = -rate * most_loss * (1 + BOUND_MARGIN) if rate > 0 else 0.0
    for node in terminals:
        menu, options = isolation.menus[node], isolation.options[node * MOST_OPTIONS :]
        best = options[0].cost + rate * options[0].loss
        but_one = best - menu.last_share
        for i in range(1, menu.count):
            best = min(best, options[i].cost + rate * options[i].loss)
            but_one = min(but_one, options[i - 1].cost + rate * options[i].loss)
        menu.margin = best - but_one
        bound += best
    return bound


@kernel
def least_cost(problem: ProblemArrays, isolation: Isolation, state: Flags, degrees: Degrees, most_loss: float) -> float:
    """The bound on the open links' cost. It sets the terminals' margins."""
    cost, loss, count = list_options(problem, isolation, state, degrees, most_loss)
    if cost == math.inf:
        return cost
    price, rate = price_of(isolation.upgrades[:count], loss, most_loss)
    set_margins(problem.terminals, isolation, rate, most_loss)
    return cost + price
