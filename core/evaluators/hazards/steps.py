"""The steps of the frontier algorithm, with a hazard drawn before the first step that it bears on.

A state keeps a bit for the hazard until the last such step. One link of each node need not look at the node's
hazards: if the node is down its other links are, and it is a dead end. Sparing the last link keeps far fewer states.
"""

from core.compiled.jit import inline, inner, lowest_bit
from core.evaluators.exact.steps import HAND_OVER, JOIN, LEAVE
from core.evaluators.exact.workspace import Graph
from core.evaluators.exact.workspace import Steps as PlainSteps
from core.evaluators.hazards.workspace import HazardWorkspace
from core.model.loss import TINIEST

DRAW = 5  # Split each state by whether the hazard in `mask` is down.
_NO_NODE = -1
_ALL_BITS = 2**62 - 1


@inline
def _watched_ends(graph: Graph, steps: PlainSteps, place: int) -> tuple[int, int]:
    """The nodes whose hazards make a step void. It counts the step's link as decided."""
    step = steps[place]
    if step.kind == LEAVE:
        return _NO_NODE, _NO_NODE
    u, nodes = int(step.node), graph.nodes
    if step.kind != JOIN and step.kind != HAND_OVER:
        return (u if nodes[u].exposed else _NO_NODE), _NO_NODE
    v = int(graph.arcs[step.arc].head)
    nodes[u].undecided -= 1
    nodes[v].undecided -= 1
    is_u_watched, is_v_watched = (
        nodes[u].exposed and nodes[u].undecided > 0,
        nodes[v].exposed and nodes[v].undecided > 0,
    )
    return (u if is_u_watched else _NO_NODE), (v if is_v_watched else _NO_NODE)


@inline
def _start_again(graph: Graph, count: int) -> None:
    for member in graph.members[:count]:
        graph.nodes[member].undecided = graph.nodes[member].degree


@inline
def _find_last_steps(graph: Graph, count: int, steps: PlainSteps, space: HazardWorkspace) -> None:
    table = space.table
    _start_again(graph, count)
    for place in range(len(steps)):
        for node in _watched_ends(graph, steps, place):
            if node != _NO_NODE:
                for hazard in table.listed[table.first[space.owner[node]] : table.first[space.owner[node] + 1]]:
                    space.uses[hazard].last_step, space.uses[hazard].bit = place, 0


@inner
def plan_draws(graph: Graph, count: int, steps: PlainSteps, space: HazardWorkspace) -> int:
    """Write `space.steps`, and return their number, or -1 if too many hazards are open at once."""
    _find_last_steps(graph, count, steps, space)
    _start_again(graph, count)
    table, written, free = space.table, 0, _ALL_BITS
    for place in range(len(steps)):
        step = steps[place]
        is_link = step.kind == JOIN or step.kind == HAND_OVER  # noqa: SIM109
        mask, forget, up, down = 0, 0, step.up, step.down
        for node in _watched_ends(graph, steps, place):
            if node == _NO_NODE:
                continue
            for hazard in table.listed[table.first[space.owner[node]] : table.first[space.owner[node] + 1]]:
                use, chance = space.uses[hazard], table.chances[hazard]
                if use.members <= 0:
                    continue
                if use.bit == 0 and use.last_step == place and is_link:  # Nothing else looks at it.
                    up, down = (
                        max(up * chance.up, TINIEST if up > 0 and chance.up > 0 else 0.0),
                        down + up * chance.down,
                    )
                    use.members = 0
                    continue
                if use.bit == 0:
                    if free == 0:
                        return -1
                    use.bit = 1 << lowest_bit(free)
                    free ^= use.bit
                    draw = space.steps[written]
                    draw.kind, draw.mask, draw.up, draw.down = DRAW, use.bit, chance.up, chance.down
                    written += 1
                mask |= use.bit
                forget |= use.bit if use.last_step == place else 0
        new = space.steps[written]
        new.kind, new.node, new.slot, new.other_slot = step.kind, step.node, step.slot, step.other_slot
        new.mask, new.forget, new.up, new.down = mask, forget, up, down
        written += 1
        free |= forget
    return written
