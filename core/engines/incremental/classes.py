"""A design's bridges and two-link cuts, kept up to date as links come and go.

Each link has a *label*: the XOR of a random word for each of some cycles through it, where the cycles span all the
design's. A cycle crosses a cut an even number of times, so a bridge has the label 0, and two links are a cut when
their labels are equal, but for a chance of 2^-64 (Pritchard and Thurimella 2011). Links with one label are a *class*.
Adding or dropping a link changes the labels along just one cycle through it.
"""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.hashing import mixed
from core.compiled.jit import Ints, Longs, array_of, inline, inner, record
from core.compiled.records import Links, f8, i4, i8

CLASS = record(label=i8, size=i8, odds=f8, squared_odds=f8)  # An empty place has size 0. Odds are q / p.
SITE = record(first=i4, degree=i4, visit=i8, via=i4)
TOTALS = record(loss=f8, visits=i8, words=i8, work=i8)
Classes = Annotated[NDArray[Any], array_of(CLASS)]
Sites = Annotated[NDArray[Any], array_of(SITE)]
Totals = Annotated[NDArray[Any], array_of(TOTALS)]


class Labelling(NamedTuple):
    """A site's links are incident[first : first + degree]. `classes` is an open-addressed table by label.

    totals[0].loss is the loss of all bridges and classes. `queue` is scratch.
    """

    links: Links
    labels: Longs
    sites: Sites
    incident: Ints
    classes: Classes
    totals: Totals
    queue: Ints


def make_labelling(links: Links, first: Ints, seed: int) -> Labelling:
    """The labelling of a design with no links yet. Site v has room for first[v + 1] - first[v] of them."""
    sites = np.zeros(len(first) - 1, SITE)
    sites["first"] = first[:-1]
    classes = np.zeros(2 ** (4 * len(links)).bit_length(), CLASS)
    totals = np.array([(0, 0, seed, 0)], TOTALS)
    return Labelling(
        links, np.zeros(len(links), i8), sites, np.empty(first[-1], i4), classes, totals, np.empty(len(sites) + 1, i4)
    )


@inline
def _class_loss(classes: Classes, place: int) -> float:
    """About -log of the chance that at most one of its links fails."""
    entry = classes[place]
    if entry.size < 2:
        return 0.0
    return max(0.0, entry.odds**2 - entry.squared_odds) / (2 + 4 / 3 * entry.odds)


@inner
def _close_gap(classes: Classes, gap: int) -> None:
    """Move later entries back over a place that has emptied, so that no search ends too soon."""
    mask = len(classes) - 1
    place = (gap + 1) & mask
    while classes[place].size > 0:
        if (place - classes[place].label) & mask >= (place - gap) & mask:
            classes[gap] = classes[place]
            classes[place].size, gap = 0, place
        place = (place + 1) & mask


@inner
def _count_link(classes: Classes, label: int, odds: float, sign: int) -> float:
    """Put a link into its class, or with the sign -1 take it out. Returns the change in loss."""
    if label == 0:
        return sign * math.log1p(odds)
    place = label & (len(classes) - 1)
    while classes[place].size > 0 and classes[place].label != label:
        place = (place + 1) & (len(classes) - 1)
    entry, before = classes[place], _class_loss(classes, place)
    if entry.size == 0:
        entry.label, entry.odds, entry.squared_odds = label, 0.0, 0.0
    entry.size += sign
    entry.odds += sign * odds
    entry.squared_odds += sign * odds**2
    after = _class_loss(classes, place)
    if entry.size == 0:
        _close_gap(classes, place)
    return after - before


@inline
def _count(labelling: Labelling, link: int, sign: int) -> None:
    odds = labelling.links[link].down / labelling.links[link].up
    labelling.totals[0].loss += _count_link(labelling.classes, labelling.labels[link], odds, sign)


@inner
def attach(labelling: Labelling, link: int, label: int) -> None:
    """Put a link into the design with this label, and touch no other."""
    for end in (labelling.links[link].u, labelling.links[link].v):
        site = labelling.sites[end]
        labelling.incident[site.first + site.degree] = link
        site.degree += 1
    labelling.labels[link] = label
    _count(labelling, link, 1)


@inline
def _detach(labelling: Labelling, link: int) -> None:
    for end in (labelling.links[link].u, labelling.links[link].v):
        site = labelling.sites[end]
        place = site.first
        while labelling.incident[place] != link:
            place += 1
        site.degree -= 1
        labelling.incident[place] = labelling.incident[site.first + site.degree]
    _count(labelling, link, -1)


@inline
def _find_path(labelling: Labelling, link: int, most_visits: int) -> int:
    """Search from both ends of a link for another way between them. Returns a link where the two meet, or -1.

    Each site visited gets the link `via` which it was reached.
    """
    links, sites, queue, totals = labelling.links, labelling.sites, labelling.queue, labelling.totals[0]
    totals.visits += 2
    queue[0], queue[1], reached = links[link].u, links[link].v, 2
    for side in range(2):
        sites[queue[side]].visit, sites[queue[side]].via = totals.visits + side, -1
    front = 0
    while front < min(reached, most_visits):
        site = sites[queue[front]]
        totals.work += 1
        for other in labelling.incident[site.first : site.first + site.degree]:
            head = links[other].u + links[other].v - queue[front]
            if sites[head].visit < totals.visits:
                if other != link:
                    sites[head].visit, sites[head].via, queue[reached] = site.visit, other, head
                    reached += 1
            elif sites[head].visit != site.visit and other != link:
                return other
        front += 1
    return -1


@inner
def _relabel(labelling: Labelling, link: int, word: int) -> None:
    _count(labelling, link, -1)
    labelling.labels[link] ^= word
    _count(labelling, link, 1)
    labelling.totals[0].work += 2


@inner
def toggle(labelling: Labelling, link: int, adding: bool, most_visits: int) -> bool:
    """Add or drop a link of a connected design. False, with nothing changed, if no cycle through it is found."""
    if not adding and labelling.labels[link] == 0:
        return False
    meeting = _find_path(labelling, link, most_visits)
    if meeting < 0:
        return False
    if adding:
        labelling.totals[0].words += 1
        word = mixed(labelling.totals[0].words)
        attach(labelling, link, word)
    else:
        word = labelling.labels[link]  # XORed into the whole cycle, it leaves no word on this link.
        _detach(labelling, link)
    _relabel(labelling, meeting, word)
    for end in (labelling.links[meeting].u, labelling.links[meeting].v):
        site = end
        while labelling.sites[site].via >= 0:
            via = labelling.sites[site].via
            _relabel(labelling, via, word)
            site = labelling.links[via].u + labelling.links[via].v - site
    return True
