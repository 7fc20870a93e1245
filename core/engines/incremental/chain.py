"""Simulated annealing on the energy cost + price x score, where the price of loss is steered toward a limit.

A design's *score* is about its loss: that of its bridges and two-link cuts, and the chance that a site with
more links loses them all.
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, inline, inner, kernel, raised, record
from core.compiled.records import Meters, f8, i8
from core.compiled.union_find import find
from core.engines.anneal.moves import WorkingDesign, draw, strands_a_terminal, undo, walk
from core.engines.anneal.parameters import Parameters as MoveParameters
from core.engines.arrays import FINISHED, PAUSED, ProblemArrays
from core.engines.incremental.classes import Labelling, attach, toggle
from core.engines.incremental.parameters import Parameters

# One of `most_cost` and `most_score` is the limit, and the other is infinite. `link_cost` is that of a typical link.
STATE = record(
    most_cost=f8, most_score=f8, link_cost=f8, began=i8, length=i8,
    log_price=f8, price=f8, temperature=f8, site_loss=f8,
)  # fmt: skip
States = Annotated[NDArray[Any], array_of(STATE)]

_MOVES_A_ROUND = 16


class Chain(NamedTuple):
    """All that one thread's kernel works with. `alone` holds each site's chance of losing all its links."""

    problem: ProblemArrays
    parameters: Parameters
    move_parameters: MoveParameters
    state: States
    design: WorkingDesign
    labelling: Labelling
    alone: Floats
    net_changes: Ints
    meter: Meters
    stop: Flags


@inner
def _chance_alone(problem: ProblemArrays, design: WorkingDesign, node: int) -> float:
    chance = 1.0
    for link in problem.incident[problem.first[node] : problem.first[node + 1]]:
        chance *= problem.links[link].down if design.place[link] >= 0 else 1.0
    return chance


@kernel
def load_design(chain: Chain) -> float:
    """Label the design, which must be connected: a spanning tree, and then each other link. Returns its score."""
    problem, design, labelling = chain.problem, chain.design, chain.labelling
    picked, roots, waiting = design.picked[: design.status[0].size], labelling.queue, 0
    for node in range(len(chain.alone)):
        roots[node], chain.alone[node] = node, _chance_alone(problem, design, node)
        if design.degree[node] > 2:
            chain.state[0].site_loss += chain.alone[node]
    for link in picked:
        u, v = find(roots, problem.links[link].u), find(roots, problem.links[link].v)
        if u != v:
            roots[u] = v
            attach(labelling, link, 0)
        else:
            design.changed[waiting] = link
            waiting += 1
    for link in design.changed[:waiting]:
        if not raised(chain.stop):
            toggle(labelling, link, True, len(chain.alone))
    chain.meter[0].work += labelling.totals[0].work
    labelling.totals[0].work = 0
    return labelling.totals[0].loss + chain.state[0].site_loss


@inline
def _list_net_changes(chain: Chain) -> tuple[int, int]:
    """List the links that the move has added, and then those it has dropped. Returns how many were added, and all."""
    design, count, added = chain.design, 0, 0
    changed = design.changed[: design.status[0].changes]
    for adding in (True, False):
        for i in range(len(changed)):
            times, is_last = 0, True
            for j in range(len(changed)):
                times += changed[j] == changed[i]
                is_last &= j <= i or changed[j] != changed[i]
            if times % 2 == 1 and is_last and (design.place[changed[i]] >= 0) == adding:
                chain.net_changes[count] = changed[i]
                count += 1
        added = count if adding else added
    return added, count


@inline
def _site_changes(chain: Chain, changes: Ints, keep: bool) -> tuple[float, float]:
    """The change in the chances that sites are alone: of all sites, and of those with three links or more."""
    problem, design, of_all, of_larger = chain.problem, chain.design, 0.0, 0.0
    for i in range(len(changes)):
        for node in (problem.links[changes[i]].u, problem.links[changes[i]].v):
            is_first = True
            for earlier in changes[:i]:
                is_first &= problem.links[earlier].u != node and problem.links[earlier].v != node
            if is_first:
                before, after = chain.alone[node], _chance_alone(problem, design, node)
                of_all += after - before
                was_larger, is_larger = chain.labelling.sites[node].degree > 2, design.degree[node] > 2
                of_larger += (after if is_larger else 0.0) - (before if was_larger else 0.0)
                chain.alone[node] = after if keep else before
                chain.meter[0].work += 1 + (problem.first[node + 1] - problem.first[node]) // 16
    return of_all, of_larger


@inline
def _relabel(chain: Chain, changes: Ints, added: int, most_loss: float) -> bool:
    """Make the changes in the labelling, unless that fails or leaves a loss above `most_loss`.

    Links are added first, so that the design stays connected, and from then on its loss can only rise.
    """
    labelling, done = chain.labelling, 0
    while done < len(changes) and (done < added or labelling.totals[0].loss <= most_loss):
        if not toggle(labelling, changes[done], done < added, chain.parameters.widest_search):
            break
        done += 1
    if done == len(changes) and labelling.totals[0].loss <= most_loss:
        return True
    for i in range(done - 1, -1, -1):
        toggle(labelling, changes[i], i >= added, len(chain.alone))
    return False


@inline
def _score(chain: Chain) -> float:
    return max(chain.labelling.totals[0].loss + chain.state[0].site_loss, 1e-300)


@inline
def _score_allowed(chain: Chain, cost_before: float, is_polishing: bool) -> float:
    """By how much the move may raise the score, given what it has done to the cost."""
    state, cost = chain.state[0], chain.design.status[0].cost
    if not is_polishing:
        return (cost_before - cost - state.temperature * math.log1p(-draw(chain.design.status))) / state.price
    if state.most_cost < math.inf:
        return 0.0 if cost <= state.most_cost else -math.inf
    return state.most_score - _score(chain) if cost < cost_before else 0.0 if cost == cost_before else -math.inf


@inline
def _try_a_move(chain: Chain, is_polishing: bool) -> None:
    problem, design = chain.problem, chain.design
    cost_before = design.status[0].cost
    walk(problem, design, chain.move_parameters)
    allowed = _score_allowed(chain, cost_before, is_polishing)
    if allowed > -_score(chain) and not strands_a_terminal(problem, design):
        added, count = _list_net_changes(chain)
        changes = chain.net_changes[:count]
        at_own_sites, site_change = _site_changes(chain, changes, False)
        is_promising = at_own_sites <= allowed or (added > 0 and draw(design.status) < chain.parameters.second_looks)
        if is_promising and _relabel(chain, changes, added, chain.labelling.totals[0].loss + allowed - site_change):
            _site_changes(chain, changes, True)
            chain.state[0].site_loss += site_change
            return
    undo(problem.links, design)


@inline
def _cool_and_reprice(chain: Chain, progress: float) -> None:
    state, tuning = chain.state[0], chain.parameters
    state.temperature = state.link_cost * tuning.temperature * tuning.cooling**-progress
    if state.most_cost < math.inf:
        to_spend = state.most_cost - chain.design.status[0].cost
    else:
        to_spend = math.exp(state.log_price) * (_score(chain) - state.most_score)
    push = min(3.0, max(-3.0, to_spend / state.link_cost / tuning.stiffness))
    state.log_price = min(650.0, max(-650.0, state.log_price + tuning.pace * push))
    state.price = math.exp(state.log_price + push)


@kernel
def anneal_incrementally(chain: Chain, work_quota: int, evaluation_quota: int) -> int:
    """Continue the chain up to a quota, or to its end, which is put off while it is beyond its limit."""
    state, meter, totals = chain.state[0], chain.meter[0], chain.labelling.totals[0]
    while meter.work < work_quota and meter.evaluations < evaluation_quota and not raised(chain.stop):
        progress = (meter.work - state.began) / state.length
        is_within_limit = chain.design.status[0].cost <= state.most_cost and _score(chain) <= state.most_score
        if progress >= (1 if is_within_limit else 2):
            return FINISHED
        _cool_and_reprice(chain, progress)
        for _ in range(min(_MOVES_A_ROUND, evaluation_quota - meter.evaluations)):
            _try_a_move(chain, is_within_limit and progress > 1 - chain.parameters.polishing)
            meter.work += chain.move_parameters.move_work + totals.work
            meter.evaluations += 1
            totals.work = 0
    return PAUSED
