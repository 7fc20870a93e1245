"""The outages of one or two parts that cut a demand off, and the links that would bridge each.

A word holds 64 outages, one in each bit, so one search of the graph serves them all. Parts are numbered: the design's
links first, and then the hazards.
"""

from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.hashing import mixed
from core.compiled.jit import Flags, Floats, Ints, Longs, array_of, inline, inner, kernel, lowest_bit, record
from core.compiled.records import Links, f8, i4, i8
from core.model.hazards import HazardTable

Words = Annotated[NDArray[Any], array_of(np.int64, 2)]
Table = Annotated[NDArray[Any], array_of(np.uint8, 2)]
NO_PART = -1

# Outages that the same links would bridge are in one `group`.
OUTAGE = record(first=i4, second=i4, group=i4)
# Of the links that leave one side of a cut: how much of them the design has, their number, and a hash.
SIDE = record(amount=f8, size=i4, key=i8)
Outages = Annotated[NDArray[Any], array_of(OUTAGE)]
Sides = Annotated[NDArray[Any], array_of(SIDE, 2)]


class Design(NamedTuple):
    """Its `built` links, and the `others` that can work. A fractional design has some `amounts` of those.

    In spared[word, link], a bit is set if the link works while that part is down.
    """

    links: Links
    hazards: HazardTable
    built: Ints
    others: Ints
    amounts: Floats
    spared: Words


class Findings(NamedTuple):
    """The `outages` found, and for each group its row of `bridges`. `counts` holds the number of each.

    The rest is scratch. `eligible` and `on_path` are sets of parts, and `reached` has a row for each end.
    """

    outages: Outages
    bridges: Table
    counts: Ints
    keys: Longs
    groups: Ints
    order: Ints
    via: Ints
    works: Longs
    eligible: Longs
    on_path: Longs
    reached: Words
    sides: Sides
    bit_groups: Ints
    is_ordered: Flags


def make_findings(site_count: int, link_count: int, part_count: int) -> Findings:
    most_groups, words = max(64, min(2048, 2**21 // link_count)), part_count // 64 + 1
    return Findings(
        outages=np.empty(30_000, OUTAGE),
        bridges=np.empty((most_groups, link_count), np.uint8),
        counts=np.zeros(2, i4),
        keys=np.empty(8192, i8),
        groups=np.empty(8192, i4),
        order=np.empty(link_count, i4),
        via=np.empty(site_count, i4),
        works=np.empty(link_count, i8),
        eligible=np.empty(words, i8),
        on_path=np.empty(words, i8),
        reached=np.empty((2, site_count), i8),
        sides=np.empty((2, 64), SIDE),
        bit_groups=np.empty(64, i4),
        is_ordered=np.empty(link_count, np.uint8),
    )


@kernel
def fill_spared(design: Design, site_count: int) -> None:
    links, hazards, spared = design.links, design.hazards, design.spared
    for word in range(len(spared)):
        for link in range(len(links)):
            spared[word, link] = -1
    for part in range(len(design.built)):
        if links[design.built[part]].down > 0:
            spared[part >> 6, design.built[part]] &= ~(1 << (part & 63))
    for link in range(len(links)):
        for owner in (np.int64(links[link].u), np.int64(links[link].v), site_count + link):
            for hazard in hazards.listed[hazards.first[owner] : hazards.first[owner + 1]]:
                part = len(design.built) + hazard
                spared[part >> 6, link] &= ~(1 << (part & 63))


@inline
def _order_from(design: Design, target: int, found: Findings) -> int:
    """List the built links outwards from the target, so that searches need few passes. Returns their number."""
    reached, count, before = found.reached[0], 0, -1
    for site in range(len(reached)):
        reached[site] = site == target
    for link in design.built:
        found.is_ordered[link] = False
    while count > before:
        before = count
        for link in design.built:
            u, v = design.links[link].u, design.links[link].v
            if not found.is_ordered[link] and (reached[u] or reached[v]):
                if not (reached[u] and reached[v]):
                    found.via[v if reached[u] else u] = link
                found.order[count], found.is_ordered[link], reached[u], reached[v] = link, True, 1, 1
                count += 1
    return count


@inner
def _spread(links: Links, order: Ints, works: Longs, start: int, outages: int, reached: Longs) -> None:
    """For each site, those of the outages in which it is joined to the start."""
    for site in range(len(reached)):
        reached[site] = 0
    reached[start], changes, is_forward = outages, outages, True
    while changes:
        changes = 0
        for i in range(len(order)):
            link = order[i if is_forward else len(order) - 1 - i]
            u, v = links[link].u, links[link].v
            gained = (reached[u] ^ reached[v]) & works[link]
            reached[u] |= gained
            reached[v] |= gained
            changes |= gained
        is_forward = not is_forward


@inline
def _group_of(found: Findings, key: int) -> int:
    """The group with this hash, which is made if it is new. -1 if there is no room."""
    place = key & (len(found.keys) - 1)
    while found.groups[place] >= 0 and found.keys[place] != key:
        place = (place + 1) & (len(found.keys) - 1)
    if found.groups[place] < 0 and found.counts[1] < len(found.bridges):
        found.keys[place], found.groups[place] = key, found.counts[1]
        for link in range(found.bridges.shape[1]):
            found.bridges[found.counts[1], link] = False
        found.counts[1] += 1
    return found.groups[place]


@inner
def _record(design: Design, first: int, word: int, cuts: int, found: Findings) -> None:
    """Keep these outages. Each is bridged by the links that leave one end's piece, whichever have less amount."""
    links, sides = design.links, found.sides
    for end in range(2):
        for bit in range(64):
            sides[end, bit].amount, sides[end, bit].size, sides[end, bit].key = 0.0, 0, 0
        for link in design.others:
            bits = (found.reached[end, links[link].u] ^ found.reached[end, links[link].v]) & found.works[link] & cuts
            key = mixed(link) if bits else 0
            while bits:
                side = sides[end, lowest_bit(bits)]
                side.amount, side.size, side.key = side.amount + design.amounts[link], side.size + 1, side.key ^ key
                bits &= bits - 1
    by_source, kept, bits = 0, 0, cuts
    while bits and found.counts[0] < len(found.outages):
        bit = lowest_bit(bits)
        bits &= bits - 1
        end = int(sides[1, bit].amount + 1e-4 * sides[1, bit].size <= sides[0, bit].amount + 1e-4 * sides[0, bit].size)
        found.bit_groups[bit] = _group_of(found, sides[end, bit].key)
        if found.bit_groups[bit] >= 0:
            outage = found.outages[found.counts[0]]
            outage.first, outage.second, outage.group = first, 64 * word + bit, found.bit_groups[bit]
            found.counts[0] += 1
            kept, by_source = kept | 1 << bit, by_source | end << bit
    # Every outage marks its own links, so a group's row would be right even if two hashes were to collide.
    for link in design.others:
        u, v = links[link].u, links[link].v
        bits = (found.reached[0, u] ^ found.reached[0, v]) & ~by_source
        bits = (bits | (found.reached[1, u] ^ found.reached[1, v]) & by_source) & found.works[link] & kept
        while bits:
            found.bridges[found.bit_groups[lowest_bit(bits)], link] = True
            bits &= bits - 1


@inner
def _try_word(design: Design, order: Ints, source: int, target: int, first: int, word: int, found: Findings) -> int:
    """Record and return the eligible parts of this word that cut the demand off, beside the `first`."""
    if not found.eligible[word]:
        return 0
    for link in range(len(design.links)):
        is_spared = first == NO_PART or (design.spared[first >> 6, link] >> (first & 63)) & 1
        found.works[link] = design.spared[word, link] if is_spared else 0
    _spread(design.links, order, found.works, target, found.eligible[word], found.reached[0])
    cuts = found.eligible[word] & ~found.reached[0, source]
    if cuts:
        _spread(design.links, order, found.works, source, cuts, found.reached[1])
        _record(design, first, word, cuts, found)
    return cuts


@kernel
def find_outages(design: Design, source: int, target: int, with_pairs: bool, found: Findings) -> int:
    """List the least outages that part two sites and leave both up. Returns the words searched.

    None is found if the sites are apart with nothing down.
    """
    words, hazards = len(design.spared), design.hazards
    order = found.order[: _order_from(design, target, found)]
    found.counts[0] = found.counts[1] = 0
    if not found.reached[0, source]:
        return 0
    for place in range(len(found.groups)):
        found.groups[place] = -1
    for word in range(words):
        found.eligible[word] = found.on_path[word] = 0
        for link in order:
            found.eligible[word] |= ~design.spared[word, link]
    for end in (source, target):
        for hazard in hazards.listed[hazards.first[end] : hazards.first[end + 1]]:
            part = len(design.built) + hazard
            found.eligible[part >> 6] &= ~(1 << (part & 63))
    site = source
    while site != target:
        for word in range(words):
            found.on_path[word] |= ~design.spared[word, found.via[site]]
        site = design.links[found.via[site]].u + design.links[found.via[site]].v - site
    for word in range(words):
        if found.on_path[word]:
            found.eligible[word] &= ~_try_word(design, order, source, target, NO_PART, word, found)
    searched = words
    # One part of every pair lies on the path. Once it has been the first it is set aside, so no pair comes twice.
    for first in range(64 * words if with_pairs else 0):
        if ((found.on_path[first >> 6] & found.eligible[first >> 6]) >> (first & 63)) & 1:
            found.eligible[first >> 6] &= ~(1 << (first & 63))
            searched += words
            for word in range(words):
                _try_word(design, order, source, target, first, word, found)
    return searched
