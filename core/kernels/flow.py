"""Flows between two nodes: the greatest, and the cheapest of a given size."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.kernels.jit import Floats, Ints, array_of, inner, kernel, record
from core.kernels.layout import Links, f8, i4

# Arcs 2i and 2i + 1 are the two directions of picked link i.
PIPE = record(head=i4, next=i4, room=f8, capacity=f8, price=f8)
STOP = record(first=i4, via=i4, queued=np.bool_, distance=f8)
Pipes = Annotated[NDArray[Any], array_of(PIPE)]
Stops = Annotated[NDArray[Any], array_of(STOP)]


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
            # Room beyond the capacity is flow the other way, and taking that back refunds its price.
            distance = stop.distance + (-pipe.price if pipe.room > pipe.capacity else pipe.price)
            # The margin keeps rounding from making a cycle of cost zero look negative.
            if pipe.room > 0 and distance + 1e-13 * (abs(distance) + pipe.price) < other.distance:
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
    for i in range(len(picked)):
        link = links[picked[i]]
        capacity = min(link.bandwidth, wanted)
        for arc, tail, head in ((2 * i, link.u, link.v), (2 * i + 1, link.v, link.u)):
            pipe = pipes[arc]
            pipe.head, pipe.next, pipe.room, pipe.capacity = head, stops[tail].first, capacity, capacity
            pipe.price = costs[i] / capacity if priced and capacity > 0 else 0.0
            stops[tail].first = arc
    sent = price = 0.0
    while sent < wanted and _shortest_path(source, target, priced, room):
        amount, node = wanted - sent, target
        while node != source:
            pipe = pipes[stops[node].via]
            amount = min(amount, pipe.room - pipe.capacity if priced and pipe.room > pipe.capacity else pipe.room)
            node = pipes[stops[node].via ^ 1].head
        node = target
        while node != source:
            pipes[stops[node].via].room -= amount
            pipes[stops[node].via ^ 1].room += amount
            node = pipes[stops[node].via ^ 1].head
        sent += amount
        price += amount * stops[target].distance
    return sent, price
