"""Loading a set of links as a simple graph, and the reductions that shrink it without changing its reliability.

Links fail independently. A node that is `exposed` can fail too, perhaps with others, so no reduction passes through it.
"""

import math

from core.compiled.jit import Flags, Ints, inline, inner
from core.compiled.records import Links
from core.compiled.union_find import find
from core.evaluators.exact.workspace import Arcs, Graph, Nodes
from core.model.loss import TINIEST
from core.model.tolerances import BOUND_MARGIN


@inner
def loss_of(up: float, down: float) -> float:
    """-log `up`, from whichever of two complementary probabilities holds more digits."""
    return -math.log1p(-down) if down < 0.5 else -math.log(max(up, TINIEST))


@inline
def loss_at_least(fails: float) -> float:
    """A lower bound on the loss, from a sum of chances of failing. Near 1 that has too few digits left to stay one."""
    return -math.log1p(-min(fails, 0.999))


@inline
def failures_allowed(ceiling: float) -> float:
    """The chance of failing above which the loss exceeds `ceiling`. It is infinite near the cap of `loss_at_least`."""
    return -math.expm1(-ceiling) if ceiling < 5 else math.inf


@inline
def add_or_merge_link(nodes: Nodes, arcs: Arcs, u: int, v: int, up: float, down: float) -> None:
    """Add a link, or fold it into a parallel one: a pair fails only when both do."""
    if nodes[u].degree > nodes[v].degree:
        u, v = v, u
    out = nodes[u].first + nodes[u].degree
    back = nodes[v].first + nodes[v].degree
    parallel = nodes[u].first
    while parallel < out and arcs[parallel].head != v:
        parallel += 1
    if parallel < out:
        out, back = parallel, arcs[parallel].twin
        up = arcs[out].up + arcs[out].down * up
        can_fail = down > 0 and arcs[out].down > 0
        down = max(down * arcs[out].down, TINIEST if can_fail else 0.0)
    else:
        nodes[u].degree += 1
        nodes[v].degree += 1
    one, other = arcs[out], arcs[back]
    one.head, one.twin, one.up, one.down = v, back, up, down
    other.head, other.twin, other.up, other.down = u, out, up, down


@inner
def _remove_arc(nodes: Nodes, arcs: Arcs, node: int, arc: int) -> None:
    nodes[node].degree -= 1
    last = nodes[node].first + nodes[node].degree
    if arc != last:
        arcs[arc] = arcs[last]
        arcs[arcs[arc].twin].twin = arc


@inner
def load(links: Links, picked: Ints, is_terminal: Flags, graph: Graph) -> tuple[int, int, int]:
    """Build the graph of the picked links. One that never works is left out, and one that never fails is contracted.

    Returns how many nodes and terminals the links touch, and how many terminals are left after contracting.
    """
    nodes, arcs, members, roots, _ = graph
    count = touched = merged = 0
    for i in range(len(picked)):
        link = links[picked[i]]
        if link.up == 0:
            continue
        for end in (link.u, link.v):
            node = nodes[end]
            if not node.loaded:
                node.loaded, node.degree, node.terminal = True, 0, is_terminal[end] != 0
                roots[end] = members[count] = end
                count += 1
                touched += is_terminal[end]
        u, v = find(roots, link.u), find(roots, link.v)
        nodes[u].degree += 1
        nodes[v].degree += 1
        if link.down == 0 and u != v and not (nodes[u].exposed or nodes[v].exposed):
            roots[u] = v
            merged += nodes[u].terminal and nodes[v].terminal
            nodes[v].degree += nodes[u].degree
            nodes[v].terminal |= nodes[u].terminal
            nodes[u].degree, nodes[u].terminal = 0, False
    first = 0
    for i in range(count):
        node = nodes[members[i]]
        node.first = first
        first += node.degree
        node.degree, node.loaded = 0, False
    for i in range(len(picked)):
        link = links[picked[i]]
        if link.up > 0:
            u, v = find(roots, link.u), find(roots, link.v)
            if u != v:
                add_or_merge_link(nodes, arcs, u, v, link.up, link.down)
    return count, touched, touched - merged


@inner
def reduce(graph: Graph, count: int) -> tuple[float, int, int]:
    """Remove nodes of degree 1 and 2. Returns the loss removed with them, and the members and terminals left."""
    nodes, arcs, members, _, stack = graph
    terminals = waiting = excused = 0
    for i in range(count):
        terminals += nodes[members[i]].terminal
        excused += nodes[members[i]].terminal and nodes[members[i]].exposed
        if nodes[members[i]].degree <= 2:
            stack[waiting] = members[i]
            waiting += 1
    loss, works, fails = 0.0, 1.0, 0.0
    while waiting > 0 and terminals > 1:
        waiting -= 1
        node = nodes[stack[waiting]]
        if node.degree == 0 or node.degree > 2:
            continue
        a, b = arcs[node.first], arcs[node.first + node.degree - 1]
        u, v = a.head, b.head
        if node.exposed and (node.terminal or node.degree == 2):
            continue
        if node.terminal and (nodes[u].exposed or nodes[v].exposed):
            continue
        if node.degree == 1:
            if node.terminal:  # Its link must work, and its neighbour must be reached,
                if excused > 0 and not nodes[u].terminal:  # unless all other terminals are down.
                    continue
                works, fails = works * a.up, fails + works * a.down
                terminals -= nodes[u].terminal
                nodes[u].terminal = True
            _remove_arc(nodes, arcs, u, a.twin)
        else:
            up, down = a.up * b.up, a.down + a.up * b.down
            if node.terminal:
                if not (nodes[u].terminal and nodes[v].terminal):
                    continue
                # One of its links must work; given that, it carries traffic through when both do.
                either = a.up + a.down * b.up
                works, fails = works * either, fails + works * a.down * b.down
                up, down = up / either, (a.down * b.up + a.up * b.down) / either
                terminals -= 1
            _remove_arc(nodes, arcs, u, a.twin)
            _remove_arc(nodes, arcs, v, b.twin)
            add_or_merge_link(nodes, arcs, u, v, max(up, TINIEST), down)
            stack[waiting] = v
            waiting += nodes[v].degree <= 2
        stack[waiting] = u
        waiting += nodes[u].degree <= 2
        node.degree, node.terminal = 0, False
        if works < 1e-100:
            loss, works, fails = loss + loss_of(works, 1.0), 1.0, 0.0
    left = 0
    for i in range(count):
        members[left] = members[i]
        left += nodes[members[i]].degree > 0 or nodes[members[i]].terminal
    return loss + loss_of(works, fails), left, terminals


@inner
def isolation_loss(graph: Graph, count: int) -> float:
    """A lower bound on the loss of a graph with two or more terminals: no terminal may lose all of its links.

    It takes no node to fail.

    Given that no earlier terminal is isolated, this one is at least as likely to be as that its links
    fail while each earlier neighbour keeps another link. Those events are positively correlated
    (Harris's inequality), so the product of their probabilities is a lower bound.
    """
    nodes, arcs, members = graph.nodes, graph.arcs, graph.members
    for i in range(count):
        nodes[members[i]].isolated = 0.0
    fails = 0.0
    for i in range(count):
        node = nodes[members[i]]
        if node.terminal:
            alone = others_hold = 1.0
            for arc in range(node.first, node.first + node.degree):
                alone *= arcs[arc].down
                if arcs[arc].down > 0:
                    others_hold *= 1 - nodes[arcs[arc].head].isolated / arcs[arc].down
            node.isolated = alone
            fails += (1 - fails) * alone * others_hold
    return loss_at_least(fails) * (1 - BOUND_MARGIN)
