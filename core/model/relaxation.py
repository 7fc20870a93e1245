"""How bounds that ignore hazards, or ignore that terminals are excused, bear on the true loss.

Take any family of cuts: sets of parts whose failure separates two terminals that are not among them. Let F be the
event that all parts of some cut fail. Then the design fails with chance at least `share` * P(F), where `share` is
the least chance that two terminals are both up.

*Proof.* Put the cuts in order, and split F by the first that fails. Given that a cut fails, "no earlier one does"
and "its two terminals are up" can both only gain when another part works. So they are positively correlated
(Harris's inequality), and at least `share` of that case is a true failure.

The cuts of links alone are such a family. So a bound on the loss without hazards, a *cut loss*, carries over.
It does so to a measure of the demands too, with the smaller share that `Demands.least_share_cut` gives.
"""

import math

from core.compiled.jit import kernel
from core.model.tolerances import BOUND_MARGIN


@kernel
def most_cut_loss(most_loss: float, share: float) -> float:
    """The greatest cut loss of a design whose loss is at most this."""
    if share == 1:
        return most_loss
    fails = -math.expm1(-most_loss) * (1 + BOUND_MARGIN)
    return -math.log1p(-fails / share) if fails < share else 1e300


@kernel
def least_true_loss(cut_loss: float, share: float) -> float:
    """The least loss of a design whose cut loss is at least this."""
    if share == 1:
        return cut_loss
    return -math.log1p(math.expm1(-cut_loss) * share * (1 - BOUND_MARGIN))
