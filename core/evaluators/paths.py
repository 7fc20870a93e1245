"""Delay and hops: the shortest path of each demand, with nothing down or after failures."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Flags, Floats, Ints, array_of, inline, kernel, raised
from core.compiled.records import Links
from core.compiled.union_find import find
from core.model.demands import DemandTable
from core.model.model import Model

Table = Annotated[NDArray[Any], array_of(np.uint8, 2)]
Sets = Annotated[NDArray[Any], array_of(np.int32, 2)]


class PathLimit(NamedTuple):
    """Each link's length, and the most that each demand's path may have. Both are empty if there is no limit."""

    lengths: Floats
    most: Floats


class Outages(NamedTuple):
    """Each row of `sets` lists parts that are down together. The tables say which links and sites each part strikes."""

    sets: Sets
    links: Table
    sites: Table


class Scratch(NamedTuple):
    left: Ints
    is_up: Flags
    pieces: Ints
    distances: Floats


def delays_of(model: Model) -> Floats:
    return np.array([link.latency or 0 for link in model.links], float)


def hops_of(model: Model) -> Floats:
    return (np.arange(len(model.links)) < model.real_count).astype(float)


def distances_from(model: Model, picked: Ints, lengths: Floats, site: int) -> Floats:
    distances = np.empty(model.node_count)
    write_distances(model.table, picked, lengths, site, distances)
    return distances


def with_detours(model: Model, picked: Ints, lengths: Floats, most: float) -> Floats:
    """The lengths, in which every link that is not picked gets that of the shortest way round it, up to `most`."""
    completed, others = lengths.copy(), np.setdiff1d(np.arange(len(lengths)), picked)
    tails, heads = model.table["u"][others], model.table["v"][others]
    for tail in np.unique(tails).tolist():
        distances = distances_from(model, picked, lengths, tail)
        completed[others[tails == tail]] = np.minimum(distances[heads[tails == tail]], most)
    return completed


def path_lengths(model: Model, picked: Ints, lengths: Floats) -> Floats:
    """The length of each demand's shortest path."""
    table = model.demands.table
    groups = zip(table.roots.tolist(), np.split(table.others, table.first[1:-1]), strict=True)
    return np.concatenate([distances_from(model, picked, lengths, root)[others] for root, others in groups])


@kernel
def write_distances(links: Links, picked: Ints, lengths: Floats, site: int, distances: Floats) -> None:
    """By Bellman and Ford's method, which needs few rounds when it goes through the links in both directions."""
    for other in range(len(distances)):
        distances[other] = math.inf
    distances[site] = 0.0
    has_changed, is_forward = True, True
    while has_changed:
        has_changed = False
        for i in range(len(picked)):
            link = picked[i if is_forward else len(picked) - 1 - i]
            for tail, head in ((links[link].u, links[link].v), (links[link].v, links[link].u)):
                if distances[tail] + lengths[link] < distances[head]:
                    distances[head], has_changed = distances[tail] + lengths[link], True
        is_forward = not is_forward


@inline
def _is_split(links: Links, left: Ints, is_terminal: Flags, scratch: Scratch) -> bool:
    pieces, piece = scratch.pieces, -1
    for site in range(len(pieces)):
        pieces[site] = site
    for link in left:
        pieces[find(pieces, links[link].u)] = find(pieces, links[link].v)
    for site in range(len(pieces)):
        if is_terminal[site] and scratch.is_up[site]:
            if piece >= 0 and find(pieces, site) != piece:
                return True
            piece = find(pieces, site)
    return False


@inline
def _is_too_long(links: Links, left: Ints, demands: DemandTable, limit: PathLimit, scratch: Scratch) -> bool:
    if len(limit.most) == 0:
        return False
    for group in range(len(demands.roots)):
        if scratch.is_up[demands.roots[group]]:
            write_distances(links, left, limit.lengths, demands.roots[group], scratch.distances)
            for demand in range(demands.first[group], demands.first[group + 1]):
                site = demands.others[demand]
                if scratch.is_up[site] and scratch.distances[site] > limit.most[demand]:
                    return True
    return False


@kernel
def mark_harmful(
    links: Links,
    picked: Ints,
    is_terminal: Flags,
    demands: DemandTable,
    delay: PathLimit,
    hops: PathLimit,
    outages: Outages,
    scratch: Scratch,
    stop: Flags,
    marks: Flags,
) -> None:
    """Mark the outages that split the terminals which are up, or leave a demand between those too long a path."""
    for row in range(len(outages.sets)):
        if raised(stop):
            return
        parts, count = outages.sets[row], 0
        for link in picked:
            scratch.left[count], is_up = link, True
            for part in parts:
                is_up &= outages.links[part, link] == 0
            count += is_up
        for site in range(len(is_terminal)):
            scratch.is_up[site] = True
            for part in parts:
                scratch.is_up[site] &= outages.sites[part, site] == 0
        left = scratch.left[:count]
        marks[row] = (
            _is_split(links, left, is_terminal, scratch)
            or _is_too_long(links, left, demands, delay, scratch)
            or _is_too_long(links, left, demands, hops, scratch)
        )
