"""The tuning constants of the local search. `python -m tests.benchmarks tuning` measures what each is worth."""

from typing import NamedTuple


class Parameters(NamedTuple):
    temperature: float = 0.13  # At the start of an anneal, as a share of a chosen link's mean cost.
    cooling: float = 6.0  # The factor by which it falls.

    weight_pace: float = 1.015  # The factor by which a penalty's weight moves every 16 moves.
    surplus_reward: float = 0.25  # Beating the target earns this share of what missing it costs.

    closed_walks: float = 0.6  # The share of long moves that keep every site's degree.
    mean_rank: float = 3.0  # Of a link that is added, among those of its site by cost.

    first_length: float = 2000.0  # The work of the first anneal, for each link to choose,
    growth: float = 1.5  # and the factor from one anneal to the next, or on a front from one climb to the next.
    first_front_length: float = 400.0
    longest_share: float = 0.15  # Of the time limit, for one anneal,
    longest_a_pair: float = 20_000.0  # and its most work for each pair of links to choose.
    climb_step: float = 0.025  # The share of its links that a design gains in one step up a front.

    exact_work: int = 200_000  # A design that takes more work to evaluate has its loss guessed,
    slow_work: int = 5000  # and from this much, in every other anneal.
    least_work_limit: int = 20_000  # Of one evaluation within an anneal.
    memo_size: int = 2**15

    move_work: int = 12
    flow_work: int = 3  # For each link of a maximum flow.
    anneal_work: int = 3000  # Of the Python around an anneal,
    find_work: int = 1000  # and around a design that it finds.


PARAMETERS = Parameters()
