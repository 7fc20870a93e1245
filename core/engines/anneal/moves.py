"""A design that changes a few links at a time, and the random moves that change it."""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Ints, array_of, inner, record
from core.engines.arrays import Question
from core.evaluators.exact.workspace import Links, f8, i4, i8

TALLY = record(random=i8, hash=i8, cost=f8, size=i4, changes=i4)
Tallies = Annotated[NDArray[Any], array_of(TALLY)]
_LONGEST_EAR = 12


class Walk(NamedTuple):
    """The design is picked[: tally[0].size]; `place` is each link's position there, or -1.

    `changed` lists the links that the current move has toggled, so that it can be undone.
    """

    tally: Tallies
    picked: Ints
    place: Ints
    degree: Ints
    changed: Ints


def make_walk(question: Question, chosen: Flags, seed: int) -> Walk:
    links, picked = question.links, np.argsort(chosen == 0, kind="stable").astype(i4)
    size = int(chosen.sum())
    place = np.full(len(links), -1, i4)
    place[picked[:size]] = np.arange(size)
    ends = np.concatenate([links["u"][picked[:size]], links["v"][picked[:size]]])
    degree = np.bincount(ends, minlength=len(question.terminal)).astype(i4)
    tally = np.array([(seed | 1, 0, links["cost"][picked[:size]].sum(), size, 0)], TALLY)
    return Walk(tally, picked, place, degree, np.empty(len(links) + 16 * _LONGEST_EAR, i4))


@inner
def uniform(tally: Tallies) -> float:
    """A number from 0 up to 1, by Marsaglia's xorshift with Vigna's multiplication."""
    x = tally[0].random
    x ^= x >> 12 & (1 << 52) - 1
    x ^= x << 25
    x ^= x >> 27 & (1 << 37) - 1
    tally[0].random = x
    return (x * 0x2545F4914F6CDD1D >> 11 & (1 << 53) - 1) * 2.0**-53


@inner
def _toggle(links: Links, walk: Walk, link: int) -> None:
    tally = walk.tally[0]
    sign = 1 if walk.place[link] < 0 else -1
    if sign > 0:
        walk.picked[tally.size], walk.place[link] = link, tally.size
    else:
        last = walk.picked[tally.size - 1]
        walk.picked[walk.place[link]], walk.place[last] = last, walk.place[link]
        walk.place[link] = -1
    tally.size += sign
    tally.cost += sign * links[link].cost
    walk.degree[links[link].u] += sign
    walk.degree[links[link].v] += sign
    mixed = (link + 1) * 0x2545F4914F6CDD1D
    tally.hash ^= (mixed ^ mixed >> 29) * 0x5851F42D4C957F2D
    walk.changed[tally.changes] = link
    tally.changes += 1


@inner
def undo(links: Links, walk: Walk) -> None:
    for i in range(walk.tally[0].changes - 1, -1, -1):
        walk.tally[0].changes = i
        _toggle(links, walk, walk.changed[i])
    walk.tally[0].changes = 0


@inner
def _link_at(question: Question, walk: Walk, node: int, chosen: bool, avoid: int, toward: int) -> int:
    """A random link at the node, in the design or out of it, or -1. Of those out, cheap ones are favoured.

    `toward` is a node that the link must lead to, or -1.
    """
    start, end = question.first[node], question.first[node + 1]
    count = walk.degree[node] if chosen else end - start - walk.degree[node]
    draw = uniform(walk.tally)
    skip = int(draw * count)
    if not chosen and count > 4 and draw > 0.05:
        skip = int(-3.0 * np.log1p(-uniform(walk.tally))) % count
    fallback = -1
    for i in range(start, end):
        link = question.incident[i]
        if (walk.place[link] >= 0) == chosen:
            leads_there = toward < 0 or question.links[link].u + question.links[link].v - node == toward
            if leads_there and link != avoid and not question.fixed[link]:
                if skip <= 0 or toward >= 0:
                    return link
                fallback = link
            skip -= 1
    return fallback


@inner
def propose(question: Question, walk: Walk) -> bool:
    """Walk over one to six links, adding and dropping in turn. False if the result is plainly no design."""
    links, tally, degree = question.links, walk.tally, walk.degree
    tally[0].changes = 0
    start = question.terminals[0]
    if tally[0].size > 0:
        anchor = links[walk.picked[int(uniform(tally) * tally[0].size)]]
        start = anchor.u if uniform(tally) < 0.5 else anchor.v
    draw = uniform(tally)
    length = 1 + (draw > 0.1) + (draw > 0.45) + (draw > 0.65) + 2 * (draw > 0.92)
    closed = length >= 4 and uniform(tally) < 0.6  # A closed walk keeps every node's degree.
    node, link, dropping = start, -1, uniform(tally) < 0.5
    for step in range(length):
        draw = uniform(tally)
        if step > 0 and not closed and draw < 0.3:  # Go on from a neighbour, or from anywhere.
            if draw < 0.12 and tally[0].size > 0:
                node = links[walk.picked[int(uniform(tally) * tally[0].size)]].u
            else:
                hop = _link_at(question, walk, node, True, link, -1)
                node = links[hop].u + links[hop].v - node if hop >= 0 else node
        for _ in range(_LONGEST_EAR):
            link = _link_at(question, walk, node, dropping, link, start if closed and step == length - 1 else -1)
            if link < 0:
                break
            _toggle(links, walk, link)
            node = links[link].u + links[link].v - node
            if dropping or question.terminal[node] or degree[node] > 1:  # Or else a new link leads nowhere yet.
                break
        dropping = not dropping

    # A link to a dead end that is no terminal carries nothing.
    i = 0
    while i < tally[0].changes:
        for end in (links[walk.changed[i]].u, links[walk.changed[i]].v):
            if question.terminal[end]:
                if degree[end] == 0:
                    return False
            elif degree[end] == 1:
                link = _link_at(question, walk, end, True, -1, -1)
                if link >= 0:
                    _toggle(links, walk, link)
        i += 1
    return True
