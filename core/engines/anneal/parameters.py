"""The tuning constants of the local search. `python -m tests.benchmarks tuning` measures what each is worth."""

from typing import NamedTuple


class Parameters(NamedTuple):
    # An anneal starts at a random temperature, as a share of a chosen link's mean cost, and cools by a factor.
    coolest_start: float = 0.03
    hottest_start: float = 0.6
    cooling: float = 6.0

    weight_pace: float = 1.015  # The factor by which a penalty's weight moves every 16 moves.
    surplus_reward: float = 0.25  # Beating the target earns this share of what missing it costs,
    ample_surplus: float = 3.0  # until the loss is lower by this much in its logarithm.

    closed_walks: float = 0.6  # The share of long moves that keep every site's degree.
    hops: float = 0.18  # The chance that a move goes on from a neighbour,
    jumps: float = 0.12  # or from anywhere.
    mean_rank: float = 3.0  # Of a link that is added, among those of its site by cost.

    first_length: float = 2000.0  # The work of the first anneal, for each link to choose,
    growth: float = 1.5  # and the factor from one anneal to the next.
    first_front_length: float = 400.0
    front_growth: float = 1.02
    climb_growth: float = 1.7
    longest_share: float = 0.15  # Of the time limit, for one anneal.

    exact_work: int = 200_000  # A design that takes more work to evaluate has its loss guessed,
    slow_work: int = 5000  # and from this much, in every other anneal.

    tie_targets: float = 0.4
    climbing: float = 0.9
    gap_targets: float = 0.5
    dense_share: float = 0.4
    dense_work: int = 20_000
    memo_bits: int = 15
    use_base: bool = True
    use_stretch: bool = True


PARAMETERS = Parameters()
