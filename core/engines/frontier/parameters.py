"""The tuning constants of the frontier engine. None of them bears on what is proven, only on when it gives up."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    most_links: int = 5000
    most_links_a_node: int = 4
    widest: int = 5  # Slots of the frontier,
    most_states: int = 60  # and the states of one layer.
    order_work: int = 100_000
    most_options: int = 64  # Ways to build the parallel links between two sites.

    most_candidates: int = 200_000  # Of one step,
    most_entries: int = 3_000_000  # and those times its states.
    most_kept: int = 20_000_000  # Over all steps, at 4 bytes each.
    most_rivals: int = 4000  # That a candidate is compared with.
    pivots_a_state: int = 4
    most_share: float = 0.5  # It gives up once the steps to come promise more of the time limit's work,
    little_work: int = 100_000_000  # and has the larger weight while they promise less than this.
    likely_weight: float = 40.0
    unlikely_weight: float = 1.0

    step_work: int = 4000  # Of the Python around a step,
    link_work: int = 100  # of planning for one link,
    candidate_work: int = 8  # of one candidate beside its entries,
    tracing_work: int = 20  # and of tracing a design back through one step.
    entries_a_unit: int = 24  # Of the simplex table, that are updated in one unit of work.


PARAMETERS = Parameters()
