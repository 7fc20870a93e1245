"""The tuning constants of the search over covers."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    most_active: int = 1200  # Covers that the search keeps in view.
    new_a_round: int = 16  # Of those that a design misses, the worst so many come into view.
    most_weight: float = 50.0  # Once the covers' mean weight is above this, all weights are halved.
    longest_attempt: int = 3000  # Times the square of the links to choose from, in work.
    leading_weight: float = 12.0  # Except on the last thread, where the branch and cut runs.


PARAMETERS = Parameters()
