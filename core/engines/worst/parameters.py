"""The tuning constants of the engines for the worst demand."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    fewest_links: int = 14  # With fewer to choose from, the branch and bound is quicker.
    first_work: int = 6_000_000  # For one target.
    growth: float = 1.3  # Of that work, each time that it runs out.
    least_step: float = 1e-3  # With a smaller gap, the target is the box itself.
    target_spread: float = 0.4  # For the total cost: of the search's targets around the best design, in the logarithm.
    narrowest_range: float = 1.3  # And the ratio of losses below which the proof no longer halves a range.
    fruitless_work: int = 400_000_000  # After which the search ends, if it has found no better design.
    kept_trials: int = 30  # Whose covers later ones may start from.
    proof_weight: float = 20.0  # While there are other threads for the other engines.
    search_weight: float = 8.0


PARAMETERS = Parameters()
