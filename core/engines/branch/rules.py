"""What can be proven of a node of the branch and bound: a choice of links in, out and still open.

A node is dropped when no box of the archive can hold a design that completes it.
"""

import math
from typing import Annotated, Any, NamedTuple

from numpy.typing import NDArray

from core.compiled.flow import FlowRoom, flow
from core.compiled.jit import Flags, Floats, Ints, array_of, inner, raised, record
from core.engines.arrays import LENIENT, Boxes, Question
from core.engines.branch.degrees import IN, OPEN, OUT, Degrees, Sites, list_options, loss_within, price_of, set_margins
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import WORK, Links, Room, f8, i4

# `cost`, `loss` and `narrowness` are lower bounds for every design below the node. `stale` says that a link has
# gone out since the open links were last measured. `mark` is the length of the node's trail.
FRAME = record(cost=f8, loss=f8, narrowness=f8, stale=i4, mark=i4, other=i4)
Frames = Annotated[NDArray[Any], array_of(FRAME)]

PERFECT = 700.0  # The strength of a link that never fails.
_SAFE = 1 - 1e-11  # Keeps rounding from lifting a bound above the truth.
# The work that a bound from the sweep is worth; more at the top of a slice, where it may be the one reported.
_SWEEP_LIMIT, _TOP_SWEEP_LIMIT = 1000, 50_000
_DENSE = 3  # With more links a node than this, the sweep is slow and its bound is slack.


class Tree(NamedTuple):
    """`trail` lists the decisions that lead to the current node, as 2 * link + (1 if it is out).

    `share_at_u` is the part of each link's cost that falls to its end u. `strengths` are the links with -log q
    as their bandwidth, from `weakest` to `strongest` among those that can work.
    `whole` says that costs are whole numbers. `picked`, `costs` and `alive` are scratch.
    """

    state: Flags
    trail: Ints
    frames: Frames
    by_cost: Ints
    share_at_u: Floats
    strengths: Links
    weakest: float
    strongest: float
    whole: bool
    picked: Ints
    costs: Floats
    alive: Ints


@inner
def _root(sites: Sites, node: int) -> int:
    while sites[node].root != node:
        sites[node].root = sites[sites[node].root].root
        node = sites[node].root
    return node


@inner
def _cost_of_paths(question: Question, tree: Tree, size: int, most_loss: float, flow_room: FlowRoom) -> float:
    """A design holds a path from the first terminal to each other one, and no cut between them fails too often.

    With -log q as each link's strength, every cut is at least as strong as -log of the failure probability
    allowed. By the max-flow min-cut theorem the design then carries a flow of that size.
    """
    links, picked, costs, ends = tree.strengths, tree.picked[:size], tree.costs[:size], question.terminals
    flow(links, picked, costs, ends[0], ends[1], tree.weakest, flow_room)
    cost = 0.0
    for node in ends:
        cost = max(cost, flow_room.stops[node].distance * tree.weakest)
    needed = min(PERFECT, -math.log(-math.expm1(-most_loss)) * (1 - 1e-9))
    needed = max(needed, math.ceil(needed / tree.strongest) * tree.weakest)  # A cut has a whole number of links.
    if needed > tree.weakest and cost < math.inf:
        cost = max(cost, flow(links, picked, costs, ends[0], ends[1], needed, flow_room)[1])
    return cost


@inner
def _cost_of_tree(question: Question, tree: Tree, sites: Sites, size: int) -> float:
    """A design that connects all nodes holds a spanning tree, and Kruskal's is the cheapest."""
    cost = 0.0
    parts = len(sites)
    for wanted in (IN, OPEN):
        for i in range(size):
            link = question.links[tree.picked[i]]
            if tree.state[tree.picked[i]] == wanted and link.up > 0:
                u, v = _root(sites, link.u), _root(sites, link.v)
                if u != v:
                    sites[u].root = v
                    cost += tree.costs[i]
                    parts -= 1
                    if parts == 1:
                        return cost
    return math.inf


@inner
def _survey(question: Question, tree: Tree, sites: Sites) -> tuple[float, int]:
    """List the links that are not out, cheapest first, and count them by node. Returns what is spent, and how many."""
    for node in range(len(sites)):
        sites[node].chosen, sites[node].open, sites[node].root, sites[node].margin = 0, 0, node, 0.0
    spent, size = 0.0, 0
    for index in tree.by_cost:
        if tree.state[index] != OUT:
            link, chosen = question.links[index], tree.state[index] == IN
            tree.picked[size], tree.costs[size] = index, 0.0 if chosen else link.cost
            size += 1
            spent += link.cost if chosen else 0.0
            for end in (link.u, link.v):
                sites[end].chosen += chosen
                sites[end].open += not chosen
    return spent, size


@inner
def _narrow(boxes: Boxes, alive: Ints, count: int, cost: float, loss: float, narrowness: float) -> Any:
    """Keep the boxes that these bounds reach into. Returns their number and the loosest limit on each figure."""
    kept, most_cost, most_loss, most_narrowness = 0, -math.inf, -math.inf, -math.inf
    for i in range(count):
        box = boxes[alive[i]]
        if cost <= box.cost * LENIENT and loss <= box.loss * LENIENT and narrowness * LENIENT <= box.narrowness:
            alive[kept] = alive[i]
            kept += 1
            most_cost, most_loss = max(most_cost, box.cost), max(most_loss, box.loss)
            most_narrowness = max(most_narrowness, box.narrowness)
    return kept, most_cost * LENIENT, most_loss * LENIENT, most_narrowness


@inner
def examine(
    question: Question, tree: Tree, degrees: Degrees, boxes: Boxes, depth: int, room: Room, flow_room: FlowRoom
) -> bool:
    """Tighten the node's bounds and decide the links that they force, until none is. False drops the node."""
    frame, sites, links, ends = tree.frames[depth], degrees.sites, question.links, question.terminals
    count = len(boxes)
    for i in range(count):
        tree.alive[i] = i
    count, _, most_loss, _ = _narrow(boxes, tree.alive, count, frame.cost, frame.loss, frame.narrowness)
    if count == 0:
        return False
    while not raised(room.stop):
        spent, size = _survey(question, tree, sites)
        picked = tree.picked[:size]
        room.meter[WORK] += 10 + count // 4 + len(links) // 8 + size + 2 * len(ends)
        mark = frame.mark

        if len(ends) == len(sites):
            price = _cost_of_tree(question, tree, sites, size)
        else:
            room.meter[WORK] += 3 * size
            price = _cost_of_paths(question, tree, size, most_loss, flow_room)
        frame.cost = max(frame.cost, spent + price * _SAFE)
        count, most_cost, most_loss, _ = _narrow(boxes, tree.alive, count, frame.cost, frame.loss, frame.narrowness)
        if count == 0 or frame.cost == math.inf:
            return False

        # Each box needs a reliability that has a price, node by node.
        base_cost, base_loss, step_count = list_options(question, degrees, tree.state, most_loss)
        if base_cost == math.inf:
            return False
        steps, kept = degrees.steps[:step_count], 0
        for i in range(count):
            box = boxes[tree.alive[i]]
            price, _ = price_of(steps, base_loss, box.loss)
            tree.alive[kept] = tree.alive[i]
            kept += price < math.inf and spent + (base_cost + price) * _SAFE <= box.cost * LENIENT
        count, most_cost, most_loss, _ = _narrow(boxes, tree.alive, kept, frame.cost, frame.loss, frame.narrowness)
        if count == 0:
            return False
        price, rate = price_of(steps, base_loss, most_loss)
        frame.cost = max(frame.cost, spent + (base_cost + price) * _SAFE)
        frame.loss = max(frame.loss, loss_within(steps, base_loss, max(0.0, most_cost - spent - base_cost * _SAFE)))
        money = most_cost - spent
        slack = money + 1e-11 * most_cost - set_margins(question, degrees, rate, most_loss)

        for i in range(size):
            index = picked[i]
            link, chosen = links[index], tree.state[index] == IN
            dead_end = needed = False
            extra = 0.0
            for end, share in ((link.u, tree.share_at_u[index]), (link.v, link.cost - tree.share_at_u[index])):
                site = sites[end]
                dead_end |= not question.terminal[end] and site.chosen + site.open == 1
                needed |= question.terminal[end] and site.least == site.open
                extra += max(0.0, share - site.margin)
            # A link to a dead end adds cost and nothing else, so the same design without it is better.
            if chosen:
                if dead_end and not question.fixed[index]:
                    return False
            elif dead_end or needed or link.cost > money or extra > slack:
                out = dead_end or link.cost > money or extra > slack
                if out and needed:
                    return False
                tree.state[index] = OUT if out else IN
                tree.trail[frame.mark] = 2 * index + out
                frame.mark += 1
                frame.stale |= out
        if frame.mark > mark:
            continue

        # No design is wider or more reliable than the one with every open link in.
        if question.uses_bandwidth:
            room.meter[WORK] += 6 * size
            if frame.stale:
                frame.narrowness = -flow(links, picked, tree.costs[:0], ends[0], ends[1], math.inf, flow_room)[0]
            count, _, most_loss, loosest = _narrow(boxes, tree.alive, count, frame.cost, frame.loss, frame.narrowness)
            # And a box's bandwidth costs at least its cheapest flow, which pays for links only as far as it fills them.
            while count > 0:
                box = boxes[tree.alive[count - 1]]
                _, price = flow(links, picked, tree.costs[:size], ends[0], ends[1], -box.narrowness, flow_room)
                if spent + price * _SAFE <= box.cost * LENIENT:
                    if box.narrowness == loosest:
                        frame.cost = max(frame.cost, spent + price * _SAFE)
                    break
                count -= 1
        if count > 0 and frame.stale and size <= _DENSE * len(sites):
            limit = _SWEEP_LIMIT if depth > 0 else _TOP_SWEEP_LIMIT
            hope, _ = loss(links, picked, question.terminal, len(ends), most_loss, limit, room)
            frame.loss = max(frame.loss, hope)
        frame.stale = False
        if tree.whole:
            frame.cost = math.ceil(frame.cost)
        return _narrow(boxes, tree.alive, count, frame.cost, frame.loss, frame.narrowness)[0] > 0
    return True
