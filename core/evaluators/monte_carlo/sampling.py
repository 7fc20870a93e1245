"""The draws of the Monte Carlo estimate: contract or delete some links at random, and solve what is left exactly."""

import math
from typing import NamedTuple

from core.compiled.hashing import uniform
from core.compiled.jit import Flags, Floats, Ints, Longs, inline, kernel, raised
from core.compiled.records import Links
from core.compiled.union_find import find
from core.evaluators.exact.blocks import split
from core.evaluators.exact.loss import call_loss
from core.evaluators.exact.reduce import load, reduce
from core.evaluators.exact.workspace import Workspace


class Sample(NamedTuple):
    """The graph that a draw leaves. `roots` maps each node to the one that it is merged into."""

    links: Links
    is_terminal: Flags
    roots: Ints
    loss_address: int


@kernel
def simplify(links: Links, picked: Ints, is_terminal: Flags, workspace: Workspace) -> tuple[float, int]:
    """Reduce links that connect the terminals. Returns the loss removed, and the links left in `workspace.blocks`."""
    count, _, _ = load(links, picked, is_terminal, workspace.graph)
    removed, count, terminals = reduce(workspace.graph, count)
    if terminals == 1:
        return removed, 0
    block_count, _ = split(workspace.graph, count, workspace.blocks)
    return removed, int(workspace.blocks.ends[block_count])


@inline
def _draw_links(links: Links, stays: Floats, contracting: bool, key: int, sample: Sample) -> int:
    """Contract or delete each link that does not stay. Returns how many are left between different nodes."""
    roots, count = sample.roots, 0
    for node in range(len(roots)):
        roots[node] = node
    for i in range(len(links)):
        if uniform(key + i) < stays[i]:
            sample.links[count] = links[i]
            count += 1
        elif contracting:
            u, v = find(roots, links[i].u), find(roots, links[i].v)
            roots[max(u, v)] = min(u, v)
    for node in range(len(roots)):  # A parent has a lower number, so it already points at the root.
        roots[node] = roots[roots[node]]
    left = 0
    for i in range(count):
        link, kept = sample.links[i], sample.links[left]
        kept.u, kept.v, kept.up, kept.down = roots[link.u], roots[link.v], link.up, link.down
        left += kept.u != kept.v
    return left


@inline
def _merge_terminals(is_terminal: Flags, sample: Sample) -> int:
    """Mark the sample's terminals, and return their number."""
    count = 0
    for node in range(len(is_terminal)):
        root = sample.roots[node]
        sample.is_terminal[node] = 0
        count += is_terminal[node] > sample.is_terminal[root]
        sample.is_terminal[root] |= is_terminal[node]
    return count


@kernel
def draw(
    links: Links,
    is_terminal: Flags,
    stays: Floats,
    contracting: bool,
    keys: Longs,
    work_limit: int,
    losses: Floats,
    sample: Sample,
    workspace: Workspace,
) -> None:
    """Write the loss of each key's sample to `losses`, or NaN if it is too wide. Link i stays with chance stays[i]."""
    for i in range(len(keys)):
        if raised(workspace.stop):
            return
        picked = workspace.counting[: _draw_links(links, stays, contracting, keys[i], sample)]
        terminals = _merge_terminals(is_terminal, sample)
        workspace.meter[0].work += len(links) // 3
        losses[i] = 0.0
        if terminals > 1:
            arguments = sample.links, picked, sample.is_terminal, terminals, math.inf, work_limit, workspace
            value, exact = call_loss(sample.loss_address, arguments)
            losses[i] = value if exact else math.nan
