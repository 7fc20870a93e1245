"""What one link does for a design, by evaluating it again: for designs that are too wide for `passes`.

Its importance or gain comes from the change in loss. A link is weighed within its own block, so that the failures
of other blocks cannot drown it. Where evaluating the whole design for each link would take too long, a *rough*
figure takes the links far from it never to fail.
"""

import math
from copy import copy

import numpy as np

from core.analysis.blocks import Block
from core.compiled.jit import Flags, Ints
from core.compiled.stop import StopFlag
from core.evaluators.exact.evaluator import ExactEvaluator
from core.model.model import Model

_NOISE = 1e-14  # A smaller relative change in loss is rounding.
_NEAR_JUNCTIONS = 24
_NEAR_LINKS = 400


class WhatIf:
    """For `picked` links that connect the terminals, with the given `loss`. `weak` links count as near to all others.

    Its methods return None where the links are too wide for exact evaluation.
    """

    def __init__(
        self, model: Model, picked: Ints, loss: float, weak: list[int], stop: StopFlag, seconds: float
    ) -> None:
        self._model, self._loss, self._weak = model, loss, weak
        self._whole = Block(picked, model.terminals)
        self._view = copy(model)  # The evaluator reads its links and terminals, which change for each question.
        self._view.table, self._view.is_terminal = model.table.copy(), model.is_terminal.copy()
        self._exact_evaluator = ExactEvaluator(self._view, stop, seconds)
        self._own_losses: dict[int, float | None] = {}  # By the block's first link.
        self._arcs: list[list[tuple[int, int]]] = [[] for _ in range(model.node_count)]
        for link, (u, v, *_) in zip(picked.tolist(), model.table[picked].tolist(), strict=True):
            self._arcs[u].append((link, v))
            self._arcs[v].append((link, u))

    @property
    def work(self) -> int:
        return self._exact_evaluator.work

    def birnbaum(self, link: int, block: Block | None, rough: bool) -> float | None:
        """R if the link works, less R if it fails. A link outside every block matters only if it never works."""
        up, down = self._model.links[link].reliability, self._model.links[link].unreliability
        if block is None and up > 0:
            return 0.0
        if block is not None and len(block.links) == 1:
            return math.exp(-self._loss) / up
        # R = up x R(works) + down x R(fails), so either of the two will do. The likelier state's is too near to R.
        losses = self._compare(block or self._whole, link, (0.0, 1.0) if up >= 0.5 else (1.0, 0.0), rough)
        return losses and abs(self._change(*losses)) / max(up, down)

    def addition(self, link: int, rough: bool) -> tuple[float, float] | None:
        """The rise in R, and the loss then."""
        added = self._model.links[link]
        if (losses := self._compare(self._whole, link, (added.reliability, added.unreliability), rough)) is None:
            return None
        before, after = losses
        return max(0.0, self._change(before, after)), max(0.0, self._loss - before) + after if rough else after

    def _change(self, before: float, after: float) -> float:
        """Of the design's reliability, when a part's loss changes."""
        if abs(before - after) <= _NOISE * before:
            return 0.0
        return math.exp(-self._loss) * math.expm1(min(before - after, 700))

    def _compare(self, block: Block, link: int, state: tuple[float, float], rough: bool) -> tuple[float, float] | None:
        """The block's loss as it is, and with the link's chances of working and failing set to `state`."""
        view, changed = self._view, np.append(block.links[block.links != link], np.int32(link))
        view.terminals, view.is_terminal[:] = block.terminals, 0
        view.is_terminal[list(block.terminals)] = 1
        far = ~self._near(link) & (self._model.table["up"] > 0) if rough else False
        view.table["up"] = np.where(far, 1, self._model.table["up"])
        view.table["down"] = np.where(far, 0, self._model.table["down"])
        key = -1 if block is self._whole else int(block.links[0])
        if not rough and key not in self._own_losses:
            self._own_losses[key] = self._exact_loss(block.links)
        if (before := self._exact_loss(block.links) if rough else self._own_losses[key]) is None:
            return None
        view.table["up"][link], view.table["down"][link] = state
        after = self._exact_loss(changed)
        return None if after is None else (before, after)

    def _exact_loss(self, links: Ints) -> float | None:
        loss, exact = self._exact_evaluator.loss(links)
        return loss if exact else None

    def _near(self, link: int) -> Flags:
        """The links around the nearest junctions. Chains of sites are reduced away, so they are followed out."""
        ends = self._model.table[link].tolist()[:2]
        queue, seen, links, effort = list(ends), set(ends), {link, *self._weak}, 0.0
        for position, site in enumerate(queue):
            arcs = self._arcs[site]
            effort += (len(arcs) > 2) * len(arcs) / 3
            if position >= len(ends) and (effort > _NEAR_JUNCTIONS or len(links) > _NEAR_LINKS):
                break
            links.update(near for near, _ in arcs)
            for head in {head for _, head in arcs} - seen:
                seen.add(head)
                queue.insert(max(position + 1, len(ends)) if len(self._arcs[head]) <= 2 else len(queue), head)
        near = np.zeros(len(self._model.links), bool)
        near[list(links)] = True
        return near
