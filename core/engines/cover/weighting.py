"""Local search with row weighting, as for set covering (Gao, Yao, Weise and Li 2015).

Each step builds the link that does most for a missed cover for its price, and then drops those that do least for theirs
until the design is within the budget again. Covers that stay missed gain weight, which drives the search elsewhere.
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.hashing import uniform
from core.compiled.jit import Flags, Floats, Ints, Longs, array_of, inline, inner, kernel, record
from core.compiled.records import Meters, f8, i8
from core.engines.arrays import FOUND, PAUSED, ProblemArrays
from core.model.covers import CoverArrays

NO_LINK = -1
_MET = 1 - 1e-11  # Sums are kept up by adding and subtracting.

# With `by_upfront`, moves are weighed by their one-off prices.
STATE = record(cost=f8, step=i8, draws=i8, by_upfront=i8)
States = Annotated[NDArray[Any], array_of(STATE)]


class Columns(NamedTuple):
    """Link j has shares[k] in the active cover rows[k], for k from first[j] to first[j + 1]."""

    first: Ints
    rows: Ints
    shares: Floats


class Walk(NamedTuple):
    """A design, and for each of the `active` covers its sum, its weight, and the last step at which it was missed.

    A link may not change again before the step in `tabu_until`. `degrees` are those of the sites, if they have prices.
    """

    problem: ProblemArrays
    covers: CoverArrays
    active: Ints
    columns: Columns
    sums: Floats
    weights: Floats
    missed_at: Longs
    is_built: Flags
    tabu_until: Longs
    degrees: Ints
    state: States
    meter: Meters


@kernel
def index_covers(walk: Walk) -> None:
    """Fill the columns and the sums, after a change in the active covers."""
    covers, (first, rows, shares) = walk.covers, walk.columns
    for link in range(len(first)):
        first[link] = 0
    for cover in walk.active:
        for k in range(covers.first[cover], covers.first[cover + 1]):
            first[covers.links[k]] += 1
    for link in range(1, len(first)):
        first[link] += first[link - 1]
    for row in range(len(walk.active)):
        walk.sums[row] = 0.0
        for k in range(covers.first[walk.active[row]], covers.first[walk.active[row] + 1]):
            link = covers.links[k]
            first[link] -= 1
            rows[first[link]], shares[first[link]] = row, covers.shares[k]
            walk.sums[row] += covers.shares[k] * walk.is_built[link]


@inline
def _draw(walk: Walk) -> float:
    walk.state[0].draws += 1
    return uniform(walk.state[0].draws)


@inline
def _price(walk: Walk, link: int) -> float:
    return walk.problem.upfronts[link] if walk.state[0].by_upfront else walk.problem.links[link].cost


@inner
def _is_over_upfront(walk: Walk) -> bool:
    problem, upfront = walk.problem, walk.problem.base_cost
    if len(problem.upfronts) == 0:
        return False
    for link in range(len(problem.upfronts)):
        upfront += problem.upfronts[link] * walk.is_built[link]
    for site in range(len(problem.site_costs)):
        upfront += problem.site_costs[site] if walk.degrees[site] > problem.virtual_degree[site] else 0.0
    return upfront > problem.most_upfront


@inline
def _effect(walk: Walk, link: int) -> tuple[float, float]:
    """What building or dropping a link would add to the weighted shortfall, and to the cost."""
    if link == NO_LINK:
        return 0.0, 0.0
    problem, (first, rows, shares) = walk.problem, walk.columns
    sign, shortfall, cost = -1.0 if walk.is_built[link] else 1.0, 0.0, _price(walk, link)
    for k in range(first[link], first[link + 1]):
        before = walk.sums[rows[k]]
        shortfall += walk.weights[rows[k]] * (min(1.0, before) - min(1.0, before + sign * shares[k]))
    if len(problem.site_costs) > 0:
        for end in (problem.links[link].u, problem.links[link].v):
            if walk.degrees[end] - walk.is_built[link] == problem.virtual_degree[end]:
                cost += problem.site_costs[end]
    walk.meter[0].work += 1 + (first[link + 1] - first[link]) // 12
    return shortfall, sign * cost


@inline
def _toggle(walk: Walk, link: int) -> None:
    if link == NO_LINK:
        return
    first, rows, shares = walk.columns
    sign = -1 if walk.is_built[link] else 1
    for k in range(first[link], first[link + 1]):
        walk.sums[rows[k]] += sign * shares[k]
    walk.is_built[link] = sign > 0
    walk.degrees[walk.problem.links[link].u] += sign
    walk.degrees[walk.problem.links[link].v] += sign


@inner
def _effect_of_swap(walk: Walk, dropped: int, built: int) -> tuple[float, float]:
    if dropped == NO_LINK or built == NO_LINK:
        return _effect(walk, max(dropped, built))
    shortfall, cost = _effect(walk, dropped)
    _toggle(walk, dropped)
    more_shortfall, more_cost = _effect(walk, built)
    _toggle(walk, dropped)
    return shortfall + more_shortfall, cost + more_cost


@inner
def _swap(walk: Walk, dropped: int, built: int) -> None:
    state = walk.state[0]
    state.cost += _effect_of_swap(walk, dropped, built)[1]
    for link in (dropped, built):
        _toggle(walk, link)
        if link != NO_LINK:
            walk.tabu_until[link] = state.step + 2 + int(3 * _draw(walk))


@inline
def _next_option(walk: Walk, link: int) -> int:
    return walk.problem.next_option[link] if len(walk.problem.next_option) > 0 else link


@inline
def _built_rival(walk: Walk, link: int) -> int:
    option = _next_option(walk, link)
    while option != link and not walk.is_built[option]:
        option = _next_option(walk, option)
    return NO_LINK if option == link else option


@inner
def _build_for(walk: Walk, cover: int) -> None:
    """Build the link of this cover that lowers the shortfall most for its price."""
    best, best_rival, highest = NO_LINK, NO_LINK, -math.inf
    for link in walk.covers.links[walk.covers.first[cover] : walk.covers.first[cover + 1]]:
        if not walk.is_built[link]:
            rival = _built_rival(walk, link)
            shortfall, cost = _effect_of_swap(walk, rival, link)
            worth = -shortfall / max(cost, 1e-9) if shortfall < 0 else -1 - shortfall
            if walk.tabu_until[link] > walk.state[0].step:
                worth = -1e30 * (1 + _draw(walk))
            if worth > highest:
                best, best_rival, highest = link, rival, worth
    if best != NO_LINK:
        _swap(walk, best_rival, best)


@inner
def _save(walk: Walk, only_idle: bool, by_upfront: bool) -> bool:
    """Drop a link, or take a cheaper option, where that adds least shortfall for what it saves.

    With `only_idle`, it takes the greatest saving that adds none. Returns whether there was such a move.
    """
    problem, best, best_option, lowest = walk.problem, NO_LINK, NO_LINK, math.inf
    walk.state[0].by_upfront = by_upfront
    for link in range(len(walk.is_built)):
        if not walk.is_built[link] or problem.fixed[link]:
            continue
        option, may_drop = link, True
        while True:  # Round the choice's options. Coming back to the link stands for having none.
            option = _next_option(walk, option)
            may_drop &= len(problem.is_standing) == 0 or not problem.is_standing[option]
            if option != link or may_drop:
                built = NO_LINK if option == link else option
                is_dearer = built != NO_LINK and _price(walk, built) >= _price(walk, link)
                shortfall, cost = (0.0, 0.0) if is_dearer else _effect_of_swap(walk, link, built)
                is_idle = shortfall < 1e-10
                if cost < 0 and (is_idle or not only_idle):
                    harm = cost * (1 + 0.2 * _draw(walk)) if is_idle else shortfall / -cost
                    if not is_idle and walk.tabu_until[link] > walk.state[0].step + 1:
                        harm = 1e30 * (1 + _draw(walk))
                    if harm < lowest:
                        best, best_option, lowest = link, built, harm
            if option == link:
                break
    walk.state[0].by_upfront = False
    if best != NO_LINK:
        _swap(walk, best, best_option)
    return best != NO_LINK


@kernel
def search(walk: Walk, budget: float, work_quota: int, evaluation_quota: int) -> int:
    """Go on until the design meets the active covers within the budget, or until a quota."""
    state, meter = walk.state[0], walk.meter[0]
    while meter.work < work_quota and meter.evaluations < evaluation_quota:
        state.step += 1
        meter.evaluations += 1
        meter.work += 10 + len(walk.sums) // 24 + len(walk.is_built) // 16
        while state.cost > budget and _save(walk, False, False):
            pass
        while _is_over_upfront(walk) and _save(walk, False, True):
            pass
        missed, chosen = 0, -1
        for row in range(len(walk.sums)):
            if walk.sums[row] < _MET:
                missed += 1
                walk.weights[row] += 1
                walk.missed_at[row] = state.step
                if _draw(walk) * missed < 1:
                    chosen = row
        if missed > 0:
            _build_for(walk, walk.active[chosen])
        elif state.cost <= budget:
            while _save(walk, True, False):
                pass
            if not _is_over_upfront(walk):
                return FOUND
    return PAUSED
