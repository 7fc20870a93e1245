"""What one part does for a design, by evaluating it again: for designs that have hazards or are too wide for `passes`.

Its importance or gain comes from the change in loss. Without hazards a link is weighed within its own block, so that
the failures of other blocks cannot drown it. Where evaluating the whole design for each part would take too long, a
*rough* figure takes the parts far from it never to fail.
"""

import math
from collections import defaultdict
from copy import copy

import numpy as np

from core.analysis.blocks import Block
from core.compiled.jit import Flags, Ints
from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.model.graph import arcs_of
from core.model.hazards import Chances
from core.model.model import Model
from core.model.tolerances import NOISE

_NEAR_JUNCTIONS = 24
_NEAR_LINKS = 400
_MOST_CENTRES = 2  # Of a hazard's links, whose surroundings count as near.


class WhatIf:
    """Evaluates `picked` links, which connect the terminals with the given `loss`, again with one part changed.

    `weak` links count as near to all others. Its methods return None where the links are too wide for exact
    evaluation.
    """

    def __init__(
        self, model: Model, picked: Ints, loss: float, weak: list[int], stop: StopFlag, seconds: float
    ) -> None:
        self._model, self._loss, self._weak = model, loss, weak
        self._whole = Block(picked, model.terminals)
        self._view = copy(model)  # The evaluator reads its links and terminals, which change for each question.
        self._view.table, self._view.is_terminal = model.table.copy(), model.is_terminal.copy()
        self._view.hazards = hazards = copy(model.hazards)
        hazards.table = hazards.table._replace(chances=hazards.table.chances.copy())
        self.links_under: dict[int, list[int]] = defaultdict(list)  # The model's links that each hazard takes down.
        for link in range(len(model.links) if hazards else 0):
            for hazard in model.hazards_on(link):
                self.links_under[hazard].append(link)
        self._exact_evaluator = ExactEvaluator(self._view, stop, seconds)
        self._own_losses: dict[int, float | None] = {}  # By the block's first link.
        self._arcs = arcs_of(model.node_count, picked.tolist(), model.table["u"].tolist(), model.table["v"].tolist())

    @property
    def work(self) -> int:
        return self._exact_evaluator.work

    def birnbaum(self, link: int, block: Block | None, rough: bool) -> float | None:
        """R if the link works, less R if it fails. A link outside every block matters only if it never works."""
        up, down = self._model.links[link].reliability, self._model.links[link].unreliability
        if block is None and up > 0:
            return 0.0
        if self._model.hazards or self._model.measure.uses_demands:
            return self._slope(self._view.table, link, [link], rough)
        if block is not None and len(block.links) == 1:
            return math.exp(-self._loss) / up
        # R = up x R(works) + down x R(fails), so either of the two will do. The likelier state's is too near to R.
        block = block or self._whole
        if (before := self._start(block, [link], rough)) is None:
            return None
        self._view.table["up"][link], self._view.table["down"][link] = (0.0, 1.0) if up >= 0.5 else (1.0, 0.0)
        after = self._exact_loss(block.links)
        return None if after is None else abs(self._change(before, after)) / max(up, down)

    def birnbaum_of_hazard(self, hazard: int, rough: bool) -> float | None:
        links = np.intersect1d(self.links_under[hazard], self._whole.links).tolist()
        return self._slope(self._view.hazards.table.chances, hazard, links, rough) if links else 0.0

    def _slope(self, table: Chances, row: int, links: list[int], rough: bool) -> float | None:
        """R is linear in each part's own. A link that never works would leave a terminal unconnected, not excused."""
        if (before := self._start(self._whole, links, rough)) is None:
            return None
        up = float(table["up"][row])
        table["up"][row], table["down"][row] = (0.25, 0.75) if up >= 0.5 else (0.75, 0.25)
        if not self._model.measure.is_linear and up < 1:  # There is no one slope, so ask what the part causes.
            table["up"][row], table["down"][row] = 1, 0
        after = self._exact_loss(self._whole.links)
        return None if after is None else self._change(before, after) / (float(table["up"][row]) - up) + 0.0

    def addition(self, link: int, rough: bool) -> tuple[float, float] | None:
        """The rise in R, and the loss then. The link replaces any other of its choice."""
        model = self._model
        changed = model.choices.joined(model.from_indices(self._whole.links), 1 << link)
        replaced = model.indices(model.from_indices(self._whole.links) & ~changed).tolist()
        before = self._start(self._whole, [link, *replaced], rough)
        if before is None or (after := self._exact_loss(model.indices(changed))) is None:
            return None
        return max(0.0, self._change(before, after)), max(0.0, self._loss - before) + after if rough else after

    def _change(self, before: float, after: float) -> float:
        """Of the design's reliability, when a part's loss changes."""
        if abs(before - after) <= NOISE * before:
            return 0.0
        return math.exp(-self._loss) * math.expm1(min(before - after, 700))

    def _start(self, block: Block, links: list[int], rough: bool) -> float | None:
        """Set the view for a question about these links. Returns the block's loss as it is."""
        model, view = self._model, self._view
        view.terminals, view.is_terminal[:] = block.terminals, 0
        view.is_terminal[list(block.terminals)] = 1
        view.table[:], view.hazards.table.chances[:] = model.table, model.hazards.table.chances
        if rough:
            near = np.any([self._near(link) for link in links[:_MOST_CENTRES]], axis=0)
            near[links] = True
            far = ~near & (model.table["up"] > 0)
            view.table["up"][far], view.table["down"][far] = 1, 0
            for hazard, taken_down in self.links_under.items():
                if not near[taken_down].any():
                    view.hazards.table.chances[hazard] = (1, 0)
            return self._exact_loss(block.links)
        key = -1 if block is self._whole else int(block.links[0])
        if key not in self._own_losses:
            self._own_losses[key] = self._exact_loss(block.links)
        return self._own_losses[key]

    def _exact_loss(self, links: Ints) -> float | None:
        loss, exact = self._exact_evaluator.loss(links)
        return loss if exact else None

    def _near(self, link: int) -> Flags:
        """The links around the nearest junctions. Chains of sites are reduced away, so they are followed out."""
        ends = self._model.table[link].tolist()[:2]
        queue, seen, links, effort = list(ends), set(ends), {link, *self._weak}, 0.0
        for position, site in enumerate(queue):
            arcs = self._arcs[site]
            if len(arcs) > 2:
                effort += len(arcs) / 3
            if position >= len(ends) and (effort > _NEAR_JUNCTIONS or len(links) > _NEAR_LINKS):
                break
            links.update(near for near, _ in arcs)
            for head in {head for _, head in arcs} - seen:
                seen.add(head)
                queue.insert(max(position + 1, len(ends)) if len(self._arcs[head]) <= 2 else len(queue), head)
        near = np.zeros(len(self._model.links), bool)
        near[list(links)] = True
        return near
