"""A design that changes a few links at a time, and the random moves that change it."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.hashing import mixed, uniform
from core.compiled.jit import Flags, Floats, Ints, array_of, inline, inner, record
from core.compiled.records import Links, f8, i4, i8
from core.engines.anneal.parameters import Parameters
from core.engines.arrays import ProblemArrays
from core.model.assumptions import Assumption, assumes

# `draws` is the counter of the random numbers, and `hash` tells designs apart.
STATUS = record(draws=i8, hash=i8, cost=f8, size=i4, changes=i4)
Statuses = Annotated[NDArray[Any], array_of(STATUS)]
_LONGEST_EAR = 12  # Links in a row that a move adds through sites that are not yet in the design.
_LONGEST_MOVE = 6


class WorkingDesign(NamedTuple):
    """Its links are picked[: status[0].size], and `place` is each link's position there, or -1.

    `changed` lists the links that the current move has toggled, so that it can be undone.
    """

    status: Statuses
    picked: Ints
    place: Ints
    degree: Ints
    changed: Ints
    site_costs: Floats
    virtual_degree: Flags


def make_design(problem: ProblemArrays, chosen: Flags, seed: int) -> WorkingDesign:
    links, picked = problem.links, np.argsort(chosen == 0, kind="stable").astype(i4)
    size = int(chosen.sum())
    place = np.full(len(links), -1, i4)
    place[picked[:size]] = np.arange(size)
    ends = np.concatenate([links["u"][picked[:size]], links["v"][picked[:size]]])
    degree = np.bincount(ends, minlength=len(problem.is_terminal)).astype(i4)
    cost = problem.base_cost + links["cost"][picked[:size]].sum()
    cost += problem.site_costs[degree[: len(problem.site_costs)] > problem.virtual_degree].sum()
    changed = np.empty(len(links) + 8 * _LONGEST_MOVE * _LONGEST_EAR, i4)
    return WorkingDesign(
        np.array([(seed, 0, cost, size, 0)], STATUS),
        picked,
        place,
        degree,
        changed,
        problem.site_costs,
        problem.virtual_degree,
    )


@inner
def draw(status: Statuses) -> float:
    """The next random number from 0 up to 1."""
    status[0].draws += 1
    return uniform(status[0].draws)


@inner
def _toggle(links: Links, design: WorkingDesign, link: int) -> None:
    status = design.status[0]
    sign = 1 if design.place[link] < 0 else -1
    if sign > 0:
        design.picked[status.size], design.place[link] = link, status.size
    else:
        last = design.picked[status.size - 1]
        design.picked[design.place[link]], design.place[last] = last, design.place[link]
        design.place[link] = -1
    status.size += sign
    status.cost += sign * links[link].cost
    status.hash ^= mixed(link)
    for end in (links[link].u, links[link].v):
        design.degree[end] += sign
        if len(design.site_costs) > 0 and design.degree[end] - design.virtual_degree[end] == max(sign, 0):
            status.cost += sign * design.site_costs[end]  # It has got its first link, or lost its last.
    design.changed[status.changes] = link
    status.changes += 1


@inner
def undo(links: Links, design: WorkingDesign) -> None:
    for i in range(design.status[0].changes - 1, -1, -1):
        design.status[0].changes = i
        _toggle(links, design, design.changed[i])
    design.status[0].changes = 0


@inline
def _other_end(links: Links, link: int, node: int) -> int:
    return links[link].u + links[link].v - node


@inline
def _random_node(problem: ProblemArrays, design: WorkingDesign) -> int:
    if design.status[0].size == 0:
        return problem.terminals[0]
    link = problem.links[design.picked[int(draw(design.status) * design.status[0].size)]]
    return link.u if draw(design.status) < 0.5 else link.v


@inner
def _link_at(
    problem: ProblemArrays, design: WorkingDesign, node: int, chosen: bool, rank: int, avoid: int, toward: int
) -> int:
    """A link at the node that may change, in the design or out of it, or -1.

    It is the one of this rank by cost, or the one that leads to the node `toward` unless that is -1.
    """
    nearest = -1
    for link in problem.incident[problem.first[node] : problem.first[node + 1]]:
        if (design.place[link] >= 0) == chosen:
            leads_there = toward < 0 or _other_end(problem.links, link, node) == toward
            if leads_there and link != avoid and not problem.fixed[link]:
                if rank <= 0 or toward >= 0:
                    return link
                nearest = link
            rank -= 1
    return nearest


@inline
def _random_rank(problem: ProblemArrays, design: WorkingDesign, node: int, chosen: bool, mean_rank: float) -> int:
    """Any of the node's links that are in the design, or one of those out of it, with the cheap ones favoured."""
    count = design.degree[node] if chosen else problem.first[node + 1] - problem.first[node] - design.degree[node]
    if not chosen and count > 4 and draw(design.status) > 0.05:
        return int(-mean_rank * math.log1p(-draw(design.status))) % count
    return int(draw(design.status) * count)


@inline
def walk(problem: ProblemArrays, design: WorkingDesign, parameters: Parameters) -> None:
    """The move: walk over a few links, adding and dropping in turn."""
    links, status = problem.links, design.status
    status[0].changes = 0
    chance = draw(status)
    length = 1 if chance < 0.1 else 2 if chance < 0.45 else 3 if chance < 0.65 else 4 if chance < 0.92 else 6
    is_closed = length >= 4 and draw(status) < parameters.closed_walks
    start = _random_node(problem, design)
    node, link, dropping = start, -1, draw(status) < 0.5
    for step in range(length):
        toward = start if is_closed and step == length - 1 else -1
        for _ in range(_LONGEST_EAR):
            rank = _random_rank(problem, design, node, dropping, parameters.mean_rank)
            link = _link_at(problem, design, node, dropping, rank, link, toward)
            if link < 0:
                break
            _toggle(links, design, link)
            node = _other_end(links, link, node)
            if dropping or problem.is_terminal[node] or design.degree[node] > 1:  # Or else it leads nowhere yet.
                break
        dropping = not dropping


@inline
def settle_choices(problem: ProblemArrays, design: WorkingDesign) -> None:
    """A link that the move has added replaces its rivals, and one that it has dropped gives way to a standing one."""
    for link in design.changed[: design.status[0].changes]:
        rival, is_decided, standing = problem.next_option[link], design.place[link] >= 0, -1
        while rival != link:
            if design.place[rival] >= 0 and is_decided:
                _toggle(problem.links, design, rival)
            is_decided |= design.place[rival] >= 0
            standing = rival if problem.is_standing[rival] else standing
            rival = problem.next_option[rival]
        if not is_decided and (standing >= 0 or problem.is_standing[link]):
            _toggle(problem.links, design, standing if standing >= 0 else link)


@assumes(Assumption.ONLY_PATHS_MATTER)
@inline
def trim_dead_ends(problem: ProblemArrays, design: WorkingDesign) -> None:
    """Drop the links that the move has left leading to a leaf that is no terminal."""
    i = 0
    while i < design.status[0].changes:  # The list grows as links are dropped.
        for end in (problem.links[design.changed[i]].u, problem.links[design.changed[i]].v):
            if design.degree[end] == 1 and not problem.is_terminal[end]:
                link = _link_at(problem, design, end, True, 0, -1, -1)
                if link >= 0 and not (len(problem.is_standing) > 0 and problem.is_standing[link]):
                    _toggle(problem.links, design, link)
        i += 1


@inline
def strands_a_terminal(problem: ProblemArrays, design: WorkingDesign) -> bool:
    for link in design.changed[: design.status[0].changes]:
        for end in (problem.links[link].u, problem.links[link].v):
            if design.degree[end] == 0 and problem.is_terminal[end]:
                return True
    return False
