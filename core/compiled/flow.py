"""Flows between two nodes: the greatest, and the cheapest of a given size."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, array_of, inner, kernel, record
from core.evaluators.exact.workspace import Links, f8, i4

# Arcs 2i and 2i + 1 are the two directions of picked link i, and their flows are each other's negative.
PIPE = record(head=i4, next=i4, flow=f8, capacity=f8, price=f8)
STOP = record(first=i4, via=i4, queued=np.bool_, distance=f8)
Pipes = Annotated[NDArray[Any], array_of(PIPE)]
Stops = Annotated[NDArray[Any], array_of(STOP)]

_MOST_PRICED_PATHS = 64  # The price of part of a flow is a lower bound too.


class FlowRoom(NamedTuple):
    pipes: Pipes
    stops: Stops
    queue: Ints


def make_flow_room(node_count: int, link_count: int) -> FlowRoom:
    return FlowRoom(np.empty(2 * link_count, PIPE), np.empty(node_count, STOP), np.empty(node_count + 1, i4))


@inner
def _shortest_path(source: int, target: int, priced: bool, room: FlowRoom) -> bool:
    """Leave a cheapest path with room in `via`, by Bellman and Ford; without prices, one with the fewest links."""
    pipes, stops, queue = room
    for node in range(len(stops)):
        stops[node].distance, stops[node].queued = math.inf, False
    stops[source].distance = 0.0
    queue[0], front, back = source, 0, 1
    while front != back:
        stop = stops[queue[front]]
        front = front + 1 if front + 1 < len(queue) else 0
        stop.queued = False
        arc = stop.first
        while arc >= 0:
            pipe = pipes[arc]
            other = stops[pipe.head]
            # Taking back flow that runs the other way refunds its price.
            distance = stop.distance + (-pipe.price if pipe.flow < 0 else pipe.price)
            if pipe.flow < pipe.capacity and distance < other.distance:
                other.distance, other.via = distance, arc
                if pipe.head == target and not priced:
                    return True
                if not other.queued:
                    other.queued, queue[back] = True, pipe.head
                    back = back + 1 if back + 1 < len(queue) else 0
            arc = pipe.next
    return stops[target].distance < math.inf


@kernel
def flow(
    links: Links, picked: Ints, costs: Floats, source: int, target: int, wanted: float, room: FlowRoom
) -> tuple[float, float]:
    """Send as much as possible, up to `wanted`, over the picked links. Returns the amount and its least price.

    `costs` is empty, or has a cost for each picked link. A link is then charged the share of its cost
    that it is used, so the price is a lower bound on the cost of any links that carry the amount.
    """
    pipes, stops = room.pipes, room.stops
    priced = len(costs) > 0
    for node in range(len(stops)):
        stops[node].first = -1
    all_prices = 0.0
    for i in range(len(picked)):
        link = links[picked[i]]
        capacity = min(link.bandwidth, wanted)
        for arc, tail, head in ((2 * i, link.u, link.v), (2 * i + 1, link.v, link.u)):
            pipe = pipes[arc]
            pipe.head, pipe.next, pipe.flow, pipe.capacity = head, stops[tail].first, 0.0, capacity
            pipe.price = costs[i] / capacity if priced and capacity > 0 else 0.0
            all_prices += pipe.price
            stops[tail].first = arc
    if all_prices > 0:  # On this grid sums are exact, so rounding cannot make a cycle of price zero look negative.
        grain = 2.0 ** max(-1000.0, np.ceil(math.log2(all_prices)) - 51)
        for arc in range(2 * len(picked)):
            pipes[arc].price = np.floor(pipes[arc].price / grain) * grain
    sent, price, paths = 0.0, 0.0, 0
    while sent < wanted and paths < _MOST_PRICED_PATHS and _shortest_path(source, target, priced, room):
        amount, node = wanted - sent, target
        while node != source:
            pipe = pipes[stops[node].via]
            amount = min(amount, (0.0 if priced and pipe.flow < 0 else pipe.capacity) - pipe.flow)
            node = pipes[stops[node].via ^ 1].head
        node = target
        while node != source:
            pipe, twin = pipes[stops[node].via], pipes[stops[node].via ^ 1]
            pipe.flow = pipe.capacity if amount >= pipe.capacity - pipe.flow else pipe.flow + amount
            twin.flow, node = -pipe.flow, twin.head
        sent = wanted if amount == wanted - sent else sent + amount
        price += amount * stops[target].distance
        paths += priced
    return sent, price
