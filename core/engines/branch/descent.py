"""Depth-first branch and bound over the links, in slices that hand their unexplored nodes back."""

import math

from core.compiled.flow import FlowRoom, flow
from core.compiled.jit import Flags, inner, kernel, raised
from core.engines.arrays import FINISHED, FOUND, PAUSED, Boxes, Question, in_a_box
from core.engines.branch.degrees import IN, OPEN, OUT, Degrees, Sites
from core.engines.branch.rules import Tree, examine
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import EVALUATIONS, WORK, Room

_LEAF_SWEEP_LIMIT = 200_000


@inner
def _link_to_decide(question: Question, sites: Sites, state: Flags) -> int:
    """An open link that touches the design, or -1 if none does and the rest cannot matter.

    A dear link at a node with few moves the bounds most on both branches: in, it costs; out, it isolates.
    """
    best, highest = -1, -1.0
    for node in range(len(sites)):
        site = sites[node]
        if site.open > 0 and (site.chosen > 0 or question.terminal[node]):
            dearest = question.first[node + 1] - 1
            while state[question.incident[dearest]] != OPEN:
                dearest -= 1
            score = question.links[question.incident[dearest]].cost / (site.open + site.chosen) ** 2
            if score > highest:
                best, highest = question.incident[dearest], score
    return best


@inner
def _may_improve(question: Question, tree: Tree, boxes: Boxes, room: Room, flow_room: FlowRoom) -> bool:
    """Whether the links that are in lie in a box, or might if they are too wide to sweep here."""
    links, ends = question.links, question.terminals
    size, cost, bandwidth = 0, 0.0, 0.0
    for index in tree.by_cost:
        if tree.state[index] == IN:
            tree.picked[size] = index
            size += 1
            cost += links[index].cost
    picked = tree.picked[:size]
    if question.uses_bandwidth:
        bandwidth, _ = flow(links, picked, tree.costs[:0], ends[0], ends[1], math.inf, flow_room)
    value, _ = loss(links, picked, question.terminal, len(ends), math.inf, _LEAF_SWEEP_LIMIT, room)
    return in_a_box(boxes, cost, value, bandwidth)


@kernel
def branch(
    question: Question,
    tree: Tree,
    degrees: Degrees,
    boxes: Boxes,
    work_quota: int,
    evaluation_quota: int,
    room: Room,
    flow_room: FlowRoom,
) -> tuple[int, int]:
    """Search below frames[0]. Returns how the slice ended, and the depth of the current node.

    Each frame above it whose `other` is not -1 still has that decision to try. After PAUSED the
    current node is unexplored too; after FOUND it is a design, made of the links that are in.
    """
    frames, state, trail, meter = tree.frames, tree.state, tree.trail, room.meter
    depth = 0
    while meter[WORK] < work_quota and meter[EVALUATIONS] < evaluation_quota and not raised(room.stop):
        meter[EVALUATIONS] += 1
        decision = -1
        if examine(question, tree, degrees, boxes, depth, room, flow_room):
            link = _link_to_decide(question, degrees.sites, state)
            if raised(room.stop):
                break
            if link >= 0:
                decision, frames[depth].other = 2 * link, 2 * link + 1
            elif _may_improve(question, tree, boxes, room, flow_room):
                return FOUND, depth
        while decision < 0:
            if depth == 0:
                return FINISHED, 0
            for i in range(frames[depth - 1].mark, frames[depth].mark):
                state[trail[i] >> 1] = OPEN
            depth -= 1
            decision, frames[depth].other = frames[depth].other, -1
        frames[depth + 1] = frames[depth]
        depth += 1
        frame = frames[depth]
        state[decision >> 1] = OUT if decision & 1 else IN
        trail[frame.mark] = decision
        frame.mark += 1
        frame.stale = decision & 1
    return PAUSED, depth
