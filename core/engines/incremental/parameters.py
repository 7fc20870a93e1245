"""The tuning constants of the incremental search. Money is counted in links of the design's mean cost."""

from typing import NamedTuple


class Parameters(NamedTuple):
    fewest_sites: int = 60  # Below this, evaluating a design whole is about as quick.
    temperature: float = 0.09
    cooling: float = 4.0
    polishing: float = 0.1  # The last share of an anneal, in which it keeps to its limit and only improves.

    stiffness: float = 8.0  # Missing the limit by so much money moves the price of loss by the factor e at once,
    pace: float = 0.002  # and by this much of its logarithm for good, every 16 moves.
    second_looks: float = 0.1  # The share of moves that get a full score although their own sites lose by them.
    widest_search: int = 400  # Sites visited in looking for a cycle, before a move is given up.

    first_length: float = 600.0  # The work of the first anneal, for each site,
    growth: float = 1.5  # and the factor from one anneal to the next.
    longest_share: float = 0.15  # Of the time limit.
    first_margin: float = 0.002  # The share by which it aims below a floor's loss. It grows when the floor is missed.
    budget_spread: float = 0.1  # For the total cost: of budgets around the best design's, in the logarithm.


PARAMETERS = Parameters()
