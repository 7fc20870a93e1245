"""The rate of outages where terminals that are down are excused, so that a repair can begin one.

A part fails as often as it is repaired, so the rate is the sum over the parts of their failure rate times the chance
that their two states give different outcomes. The outcome is written as a decision diagram, with a level for each part.
One pass then follows pairs of states that differ in a single part, and adds up the weight of those that end apart.
"""

from collections import Counter
from collections.abc import Iterator
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Floats, Longs
from core.compiled.stop import StopFlag
from core.data.repairs import Part, failures_a_year
from core.model.model import Model

_MOST_STARTS, _STARTS_WORK = 12, 20_000
_PAIRS_A_STATE = 30  # They are followed in arrays, and so cost far less.
_STEPS_AS_WIDE = 40  # A wide step is followed by about so many like it, so giving up need not wait for those.
_DOWN = 0  # In place of a site's piece.


class _Step(NamedTuple):
    """A "hazard" or a "link" is drawn, or a site does "enter" or "leave" the frontier."""

    kind: str
    number: int


class _State(NamedTuple):
    """Each site of the frontier has the number of its piece, which is negative if that holds a terminal.

    `failed` has a bit for each hazard that is down and still matters. A state `is_closed` once a piece with a terminal
    has left the frontier, after which no other terminal may be up.
    """

    pieces: tuple[int, ...]
    failed: int
    is_closed: bool


class _Level(NamedTuple):
    """Each state's successor if the part is up, and if it is down. State 0 is the one that is not served."""

    part: Part
    ups: Longs
    downs: Longs


def outage_rate(model: Model, most_states: int, stop: StopFlag) -> float | None:
    """For all of the model's links. None if that would take more states."""
    levels = _Diagram(model).levels(most_states, stop)
    return None if levels is None else _weight_apart(_reduced(levels), most_states * _PAIRS_A_STATE, stop)


class _Diagram:
    def __init__(self, model: Model) -> None:
        self._model, hazards = model, model.all_hazards
        self._ends = list(zip(model.table["u"].tolist(), model.table["v"].tolist(), strict=True))
        self._of_sites = [sum(1 << each for each in own) for own in hazards.of_sites]
        self._of_links = [sum(1 << each for each in own) for own in hazards.of_links]
        self._steps = list(self._plan())

    def _plan(self) -> Iterator[_Step]:
        model, hazards = self._model, self._model.all_hazards
        links_at: list[list[int]] = [[] for _ in model.sites]
        for link, ends in enumerate(self._ends):
            for end in ends:
                links_at[end].append(link)
        neighbours = [{sum(self._ends[link]) - site for link in links} for site, links in enumerate(links_at)]
        drawn, entered, left = set[int](), set[int](), list(map(len, links_at))

        def draws(own: list[int]) -> list[_Step]:
            new = [_Step("hazard", each) for each in own if each not in drawn]
            drawn.update(own)
            return new

        for site in _narrow_order(neighbours):
            yield from (*draws(hazards.of_sites[site]), _Step("enter", site))
            entered.add(site)
            if not left[site]:
                yield _Step("leave", site)
            for link in (link for link in links_at[site] if entered.issuperset(self._ends[link])):
                yield from (*draws(hazards.of_links[link]), _Step("link", link))
                for end in self._ends[link]:
                    left[end] -= 1
                    if not left[end]:
                        yield _Step("leave", end)

    def levels(self, most_states: int, stop: StopFlag) -> list[_Level] | None:
        """The last level leads to 1 where the network is served."""
        model, needed = self._model, self._needed_after()
        states: list[_State | None] = [None, _State((), 0, False)]
        levels: list[_Level] = []
        frontier: list[int] = []
        for step, mask in zip(self._steps, needed, strict=True):
            stop.check()
            most_states -= len(states)
            if len(states) * _STEPS_AS_WIDE > most_states:
                return None
            numbers: dict[_State | None, int] = {None: 0}
            successors = [
                np.array([numbers.setdefault(_masked(after, mask), len(numbers)) for after in outcome], np.int64)
                for outcome in self._outcomes(step, frontier, states)
            ]
            if step.kind in ("hazard", "link"):
                parts = model.all_hazards.parts if step.kind == "hazard" else model.links
                levels.append(_Level(parts[step.number], *successors))
            elif levels:
                part, ups, downs = levels[-1]
                levels[-1] = _Level(part, successors[0][ups], successors[0][downs])
            states = list(numbers)
        part, ups, downs = levels[-1]
        return [*levels[:-1], _Level(part, np.minimum(ups, 1), np.minimum(downs, 1))]

    def _needed_after(self) -> list[int]:
        """For each step, the hazards that later steps ask about."""
        masks = [0]
        for kind, number in reversed(self._steps[1:]):
            asked = {"enter": self._of_sites, "link": self._of_links}.get(kind)
            masks.append(masks[-1] | (asked[number] if asked else 0))
        return masks[::-1]

    def _outcomes(self, step: _Step, frontier: list[int], states: list[_State | None]) -> list[list[_State | None]]:
        """What becomes of each state: if the step's part is up and if it is down, or else just once."""
        kind, number = step
        if kind == "hazard":
            return [states, [state and _State(state[0], state[1] | 1 << number, state[2]) for state in states]]
        if kind == "link":
            one, other = map(frontier.index, self._ends[number])
            return [[state and _joined(state, one, other, self._of_links[number]) for state in states], states]
        if kind == "enter":
            frontier.append(number)
            is_terminal = bool(self._model.is_terminal[number])
            return [[state and _entered(state, is_terminal, self._of_sites[number]) for state in states]]
        place = frontier.index(number)
        del frontier[place]
        return [[state and _left(state, place) for state in states]]


def _masked(state: _State | None, needed: int) -> _State | None:
    return _State(state[0], state[1] & needed, state[2]) if state and state.failed & ~needed else state


def _entered(state: _State, is_terminal: bool, hazards: int) -> _State | None:
    pieces, failed, is_closed = state
    if failed & hazards or (is_closed and not is_terminal):
        return _State((*pieces, _DOWN), failed, is_closed)
    if is_closed:
        return None
    number = len(pieces) + 1
    return _State((*pieces, -number if is_terminal else number), failed, False)


def _joined(state: _State, one: int, other: int, hazards: int) -> _State:
    pieces, failed, is_closed = state
    first, second = pieces[one], pieces[other]
    if failed & hazards or first == second or _DOWN in (first, second):
        return state
    number = min(abs(first), abs(second))
    number = -number if first < 0 or second < 0 else number
    return _State(tuple([number if piece in (first, second) else piece for piece in pieces]), failed, is_closed)


def _left(state: _State, place: int) -> _State | None:
    """A piece has the number of its first site's place, from 1, so that equal states are written alike."""
    pieces, failed, is_closed = state
    rest = pieces[:place] + pieces[place + 1 :]
    if pieces[place] < 0 and pieces[place] not in rest:
        return None if min(rest, default=0) < 0 else _State((_DOWN,) * len(rest), failed, True)
    numbers = [piece and (rest.index(piece) + 1 if piece > 0 else -rest.index(piece) - 1) for piece in rest]
    return _State(tuple(numbers), failed, is_closed)


def _narrow_order(neighbours: list[set[int]]) -> list[int]:
    """The best of a few greedy orders of the sites."""
    count = len(neighbours)
    tries = max(1, min(_MOST_STARTS, _STARTS_WORK // count))
    return min(_greedy_order(neighbours, start) for start in range(0, count, -(-count // tries)))[1]


def _greedy_order(neighbours: list[set[int]], site: int) -> tuple[int, list[int]]:
    """Each next site widens the frontier least. Returns a measure of the states, and the order."""
    waiting = dict.fromkeys(range(len(neighbours)))
    outside: dict[int, set[int]] = {}  # For each site of the frontier, its neighbours that have yet to enter.
    order, effort = [], 0
    while True:
        del waiting[site]
        order.append(site)
        effort += 3 ** len(outside)
        outside[site] = {other for other in neighbours[site] if other in waiting}
        outside = {inside: rest for inside, others in outside.items() if (rest := others - {site})}
        if not waiting:
            return effort, order
        links = Counter(other for others in outside.values() for other in others)
        freed = Counter(min(others) for others in outside.values() if len(others) == 1)
        ranks = [((len(neighbours[other]) > links[other]) - freed[other], -links[other], other) for other in links]
        site = min(ranks)[2] if ranks else next(iter(waiting))


def _reduced(levels: list[_Level]) -> list[_Level]:
    """The diagram with states merged that have the same outcomes. State 0 stays first, as its successors are least."""
    merged, reduced = np.arange(2), []
    for part, ups, downs in reversed(levels):
        size = len(merged)
        keys, merged = np.unique(merged[ups] * size + merged[downs], return_inverse=True)
        reduced.append(_Level(part, keys // size, keys % size))
    return reduced[::-1]


def _weight_apart(levels: list[_Level], most_pairs: int, stop: StopFlag) -> float | None:
    chances: Floats = np.zeros(len(levels[0].ups))
    chances[-1] = 1
    ones, others, weights = np.empty(0, np.int64), np.empty(0, np.int64), np.empty(0)
    for part, ups, downs in levels:
        stop.check()
        up, down, size = part.reliability or 0.0, part.unreliability, int(max(ups.max(), downs.max())) + 1
        ones = np.concatenate([ups[ones], downs[ones], ups])
        others = np.concatenate([ups[others], downs[others], downs])
        weights = np.concatenate([weights * up, weights * down, chances * failures_a_year(part)])
        is_apart = (ones != others) & (weights > 0)
        keys, places = np.unique((ones * size + others)[is_apart], return_inverse=True)
        ones, others = keys // size, keys % size
        weights = np.bincount(places, weights[is_apart], len(keys)).astype(float)
        chances = np.bincount(ups, chances * up, size) + np.bincount(downs, chances * down, size)
        if (most_pairs := most_pairs - len(keys)) < 0:
            return None
    return float(weights.sum())
