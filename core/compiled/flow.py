"""Flows between two nodes: the greatest, and the cheapest of a given size."""

import math
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Floats, Ints, array_of, inner, kernel, record
from core.compiled.records import f8, i4

# Arcs 2i and 2i + 1 are the two directions of picked link i, and their flows are each other's negative.
FLOW_ARC = record(head=i4, next=i4, flow=f8, capacity=f8, price=f8)
FLOW_NODE = record(first=i4, via=i4, queued=np.bool_, distance=f8)
CHANNEL = record(u=i4, v=i4, capacity=f8)  # A link, as a flow sees it.
FlowArcs = Annotated[NDArray[Any], array_of(FLOW_ARC)]
FlowNodes = Annotated[NDArray[Any], array_of(FLOW_NODE)]
Channels = Annotated[NDArray[Any], array_of(CHANNEL)]

NO_COSTS = np.empty(0)
_MOST_PRICED_PATHS = 64  # The price of part of a flow is a lower bound too.


class FlowWorkspace(NamedTuple):
    """After a maximum flow, the nodes at a finite `distance` are the source's side of a minimum cut."""

    arcs: FlowArcs
    nodes: FlowNodes
    queue: Ints


def make_flow_workspace(node_count: int, link_count: int) -> FlowWorkspace:
    return FlowWorkspace(
        np.empty(2 * link_count, FLOW_ARC), np.empty(node_count, FLOW_NODE), np.empty(node_count + 1, i4)
    )


def channels_of(links: NDArray[Any], capacities: Floats) -> Channels:
    channels = np.empty(len(links), CHANNEL)
    channels["u"], channels["v"], channels["capacity"] = links["u"], links["v"], capacities
    return channels


@inner
def _load(channels: Channels, picked: Ints, costs: Floats, wanted: float, workspace: FlowWorkspace) -> None:
    arcs, nodes = workspace.arcs, workspace.nodes
    for node in range(len(nodes)):
        nodes[node].first = -1
    all_prices = 0.0
    for i in range(len(picked)):
        channel = channels[picked[i]]
        capacity = min(channel.capacity, wanted)
        for index, tail, head in ((2 * i, channel.u, channel.v), (2 * i + 1, channel.v, channel.u)):
            arc = arcs[index]
            arc.head, arc.next, arc.flow, arc.capacity = head, nodes[tail].first, 0.0, capacity
            arc.price = costs[i] / capacity if len(costs) > 0 and capacity > 0 else 0.0
            all_prices += arc.price
            nodes[tail].first = index
    if all_prices > 0:  # On this grid sums are exact, so rounding cannot make a cycle of price zero look negative.
        grain = 2.0 ** max(-1000.0, np.ceil(math.log2(all_prices)) - 51)
        for index in range(2 * len(picked)):
            arcs[index].price = np.floor(arcs[index].price / grain) * grain


@inner
def find_path(source: int, target: int, priced: bool, workspace: FlowWorkspace) -> bool:
    """Leave a cheapest augmenting path in `via`, by Bellman and Ford; without prices, one with the fewest links."""
    arcs, nodes, queue = workspace
    for node in range(len(nodes)):
        nodes[node].distance, nodes[node].queued = math.inf, False
    nodes[source].distance = 0.0
    queue[0], front, back = source, 0, 1
    while front != back:
        tail = nodes[queue[front]]
        front = front + 1 if front + 1 < len(queue) else 0
        tail.queued = False
        index = tail.first
        while index >= 0:
            arc = arcs[index]
            head = nodes[arc.head]
            # Taking back flow that runs the other way refunds its price.
            distance = tail.distance + (-arc.price if arc.flow < 0 else arc.price)
            if arc.flow < arc.capacity and distance < head.distance:
                head.distance, head.via = distance, index
                if arc.head == target and not priced:
                    return True
                if not head.queued:
                    head.queued, queue[back] = True, arc.head
                    back = back + 1 if back + 1 < len(queue) else 0
            index = arc.next
    return nodes[target].distance < math.inf


@inner
def augment(source: int, target: int, most: float, priced: bool, workspace: FlowWorkspace) -> float:
    """Send as much as fits along the path in `via`, up to `most`. Returns the amount."""
    arcs, nodes = workspace.arcs, workspace.nodes
    amount, node = most, target
    while node != source:
        arc = arcs[nodes[node].via]
        refunding = priced and arc.flow < 0  # The price turns where the flow passes zero.
        amount = min(amount, (0.0 if refunding else arc.capacity) - arc.flow)
        node = arcs[nodes[node].via ^ 1].head
    node = target
    while node != source:
        arc, twin = arcs[nodes[node].via], arcs[nodes[node].via ^ 1]
        arc.flow = arc.capacity if amount >= arc.capacity - arc.flow else arc.flow + amount
        twin.flow, node = -arc.flow, twin.head
    return amount


@kernel
def flow(
    channels: Channels, picked: Ints, costs: Floats, source: int, target: int, wanted: float, workspace: FlowWorkspace
) -> tuple[float, float]:
    """Send as much as possible, up to `wanted`, over the picked channels. Returns the amount and its least price.

    `costs` is empty, or has a cost for each picked channel. A channel is then charged the share of its cost
    that it is used, so the price is a lower bound on the cost of any links that carry the amount.
    """
    _load(channels, picked, costs, wanted, workspace)
    priced = len(costs) > 0
    sent, price, priced_paths = 0.0, 0.0, 0
    while sent < wanted and priced_paths < _MOST_PRICED_PATHS and find_path(source, target, priced, workspace):
        amount = augment(source, target, wanted - sent, priced, workspace)
        sent = wanted if amount == wanted - sent else sent + amount
        price += amount * workspace.nodes[target].distance
        priced_paths += priced
    return sent, price
