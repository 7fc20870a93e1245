"""Putting the vital hazards, which the solver takes as up, back into an analysis."""

import math
from dataclasses import replace

from core.data.analysis import LIKELIEST, Analysis, Cause, Cut
from core.data.parts import Node, Risk
from core.data.quantities import rounded
from core.model.loss import loss_from, unreliability_of
from core.model.model import Model


def with_vital_hazards(found: Analysis, model: Model, loss: float, estimated: bool) -> Analysis:
    """`loss` is the design's without them. Nothing else matters while one is down, and each is a cut by itself."""
    vital, vital_loss = model.hazards.vital, model.hazards.vital_loss
    if not vital:
        return found
    up = math.exp(-vital_loss)
    losses = [loss_from(part.reliability or 0, part.unreliability) for part in vital]
    finite, never_up = math.fsum(filter(math.isfinite, losses)), losses.count(math.inf)

    def birnbaum(own: float) -> float:
        """The chance that all else works."""
        if own == math.inf:
            return math.exp(-loss - finite) if never_up == 1 else 0.0
        return 0.0 if never_up else math.exp(own - loss - finite)

    causes = [replace(cause, birnbaum=cause.birnbaum * up) for cause in found.causes]
    causes += [Cause(part, birnbaum(own), estimated) for part, own in zip(vital, losses, strict=True)]
    cuts = [*found.cuts, *(_cut_of(part, model) for part in vital if loss < math.inf)]
    return replace(
        found,
        cuts=tuple(sorted(cuts, key=lambda cut: -cut.probability)[:LIKELIEST]),
        causes=tuple(sorted(causes, key=lambda cause: -rounded(cause.downtime, 10))),
        importance=tuple(replace(each, birnbaum=each.birnbaum * up) for each in found.importance),
        additions=tuple(
            replace(each, gain=each.gain * up, unreliability=_with_loss(each.unreliability, vital_loss))
            for each in found.additions
        ),
    )


def _cut_of(part: Node | Risk, model: Model) -> Cut:
    if isinstance(part, Node):
        return Cut((), part.unreliability, (part.name,), sites=(part.name,))
    names = (model.sites[terminal].name for terminal in model.served)
    return Cut((), part.unreliability, tuple(name for name in names if name in part.sites), risks=(part.name,))


def _with_loss(unreliability: float, loss: float) -> float:
    return unreliability_of(loss_from(1 - unreliability, unreliability) + loss)
