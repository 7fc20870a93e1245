"""The tuning constants of the branch and bound. None of them bears on what is proven, only on how soon."""

from typing import NamedTuple


class Parameters(NamedTuple):
    bound_work: int = 1000  # What a bound from the frontier algorithm is worth,
    top_bound_work: int = 50_000  # and at the top of a slice, where it may be the one that is reported.
    hazard_factor: int = 10  # Both are worth this much more with hazards or demands, which other bounds miss.
    leaf_work: int = 200_000
    dense_links_a_node: int = 3  # With more, that bound is slow and slack.
    thin_links_a_node: float = 1.5  # With fewer, it leaves little for the isolation bound to do.

    call_work: int = 4000  # Of the Python around a call of the kernel.
    flows_work: int = 6  # For each available link, in the rules on bandwidth.

    work_before_tuning: int = 1_500_000
    tuning_rounds: int = 80
    most_links_tuned: int = 600_000  # Over all rounds.
    largest_pool: int = 100_000  # Beyond this the newest nodes go first, which keeps memory level.

    few_links: int = 50  # A proof is likely with so few to decide.
    few_links_with_covers: int = 18
    few_links_for_a_head_start: int = 24
    head_start: int = 500_000  # Enough to prove most such problems.
    likely_weight: float = 8.0
    stalled_weight: float = 50.0  # Once the searches have stopped improving.
    narrow_gap: float = 3.5  # About so many links' worth: a design has one or two for each site.
    trial_share: float = 0.5  # Of the work that one thread can do in the time limit.
    trial_weight: float = 12.0
    opening_work: int = 30_000_000
    opening_weight: float = 1.0
    unlikely_weight: float = 0.15


PARAMETERS = Parameters()
