"""The steps of the frontier algorithm on links as they are, with no reductions, so that each step names its links."""

from collections import defaultdict
from collections.abc import Iterable
from typing import NamedTuple

import numpy as np

from core.compiled.jit import Flags, Ints, kernel
from core.compiled.records import LINK, Links
from core.evaluators.diagram.skeleton import Skeleton
from core.evaluators.exact.order import choose_order
from core.evaluators.exact.reduce import load
from core.evaluators.exact.steps import HAND_OVER, JOIN, LAST_MARK, LEAVE, key_slots, plan_steps
from core.evaluators.exact.workspace import Workspace
from core.model.model import Model

Ends = tuple[int, int]

_NARROW = 5  # Slots. A second order is not worth finding.


class Step(NamedTuple):
    """`links` are the parallel links that it decides, if any. `all_marked`: no terminal is to come after it."""

    kind: int
    slot: int
    other_slot: int
    all_marked: bool
    links: tuple[int, ...] = ()


class Visit(NamedTuple):
    """A node holds this slot once `layer` steps are done."""

    layer: int
    slot: int


class Plan(NamedTuple):
    """`width` counts the slots in use. Keys are `marked` if some of the nodes are not terminals."""

    steps: list[Step]
    visits: dict[int, Visit]
    marked: bool
    width: int

    @property
    def effort(self) -> int:
        """Roughly the states of all its steps."""
        used, total = set[int](), 0
        for step in self.steps:
            used = used - {step.slot} if step.kind == LEAVE else used | {step.slot, step.other_slot}
            total += 3 ** len(used)
        return total


def plan_of(model: Model, picked: Ints, work_limit: int, workspace: Workspace) -> Plan | None:
    """The plan for those picked links that can reach the terminals. None if they are too wide, or do not connect them.

    The search for a narrow order takes a small part of `work_limit`.
    """
    bundles = bundles_at_terminals(model, picked)
    if not {site for ends in bundles for site in ends}.issuperset(model.terminals):
        return None
    plan = _plan_in_order(model, bundles, _narrow_order(model, list(bundles), work_limit, workspace), workspace)
    if plan and plan.width <= _NARROW:
        return plan
    skeleton = Skeleton(bundles)
    if len(skeleton.links) < len(bundles) and (order := _narrow_order(model, skeleton.links, work_limit, workspace)):
        other = _plan_in_order(model, bundles, skeleton.extend(order), workspace)
        return other if other and (plan is None or other.effort < plan.effort) else plan
    return plan


def _narrow_order(model: Model, links: list[Ends], work_limit: int, workspace: Workspace) -> list[int]:
    """An order of the nodes, which is empty if the links are too wide."""
    return workspace.order[: _order(_table(links), model.is_terminal, work_limit, workspace)].tolist()


def _table(links: Iterable[Ends]) -> Links:
    """A table of links, with chances that keep every link from being contracted."""
    return np.array([(u, v, 0.5, 0.5, 0) for u, v in links], LINK)


def _plan_in_order(model: Model, bundles: dict[Ends, list[int]], order: list[int], workspace: Workspace) -> Plan | None:
    count = _steps(_table(bundles), model.is_terminal, np.array(order, np.int32), workspace) if order else -1
    if count < 0:
        return None
    arcs, slots = workspace.graph.arcs[["head", "twin"]], workspace.graph.nodes["slot"].tolist()
    steps, all_marked = [], False
    visits: dict[int, Visit] = {}
    planned = workspace.steps[:count][["kind", "slot", "other_slot", "arc"]].tolist()
    for layer, (kind, slot, other_slot, arc) in enumerate(planned):
        all_marked |= kind == LAST_MARK
        if kind in (JOIN, HAND_OVER):
            older, twin = arcs[arc].item()
            newer = arcs[twin].item()[0]
            visits.setdefault(older, Visit(layer, slots[older]))
            visits.setdefault(newer, Visit(layer + 1, slots[newer]))
            steps.append(Step(kind, slot, other_slot, all_marked, (*bundles[min(older, newer), max(older, newer)],)))
        else:
            steps.append(Step(kind, slot, slot, all_marked))
    return Plan(steps, visits, len(order) > len(model.terminals), max(slots[site] for site in order) + 1)


def bundles_at_terminals(model: Model, picked: Ints) -> dict[Ends, list[int]]:
    """The links between each two sites, of those that can work and that a path joins to the first terminal."""
    bundles, neighbours = defaultdict(list), defaultdict(list)
    for link, (u, v, up, *_) in zip(picked.tolist(), model.table[picked].tolist(), strict=True):
        if up > 0:
            bundles[min(u, v), max(u, v)].append(link)
            neighbours[u].append(v)
            neighbours[v].append(u)
    queue, reached = [model.terminals[0]], {model.terminals[0]}
    for site in queue:
        queue += set(neighbours[site]) - reached
        reached.update(neighbours[site])
    return {ends: links for ends, links in bundles.items() if ends[0] in reached}


def in_parallel(model: Model, links: tuple[int, ...] | list[int]) -> tuple[float, float]:
    """The chances that some of the links work, and that all fail."""
    up, down = 0.0, 1.0
    for link in links:
        up, down = up + down * model.links[link].reliability, down * model.links[link].unreliability
    return up, down


@kernel
def _order(links: Links, is_terminal: Flags, work_limit: int, workspace: Workspace) -> int:
    """Write an order of a connected graph's nodes, and return their number, or 0."""
    count, _, _ = load(links, workspace.counting[: len(links)], is_terminal, workspace.graph)
    return count if choose_order(count, work_limit, workspace) else 0


@kernel
def _steps(links: Links, is_terminal: Flags, order: Ints, workspace: Workspace) -> int:
    """Write the steps of a connected graph, and return their number, or -1."""
    count, _, terminals = load(links, workspace.counting[: len(links)], is_terminal, workspace.graph)
    marked = terminals < count
    return plan_steps(workspace.graph, order, terminals, marked, key_slots(marked), workspace.steps)
