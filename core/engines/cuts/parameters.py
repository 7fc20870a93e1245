"""The tuning constants of the cut engine. None of them bears on what is proven, only on how soon."""

from dataclasses import dataclass


@dataclass(frozen=True)
class Parameters:
    """Chances are shares of the unreliability that the box allows."""

    fewest_links: int = 40  # With fewer to choose from, the branch and bound is quicker.
    fewest_links_with_demands: int = 14
    most_sites: int = 1500  # Finding cuts takes their square in time and memory.
    work_before_start: int = 3_000_000  # Small problems are proven by then, without loading HiGHS.

    trees_a_round: int = 4  # Spanning trees in which cuts are looked for.
    cuts_a_round: int = 150
    most_cuts: int = 5000  # And as many again with hazards.
    hazard_work: int = 250_000  # Of a round, for each of its trees.
    least_chance: float = 3e-5  # Of a cut, or of a row's violation, to be worth its place.
    rows_a_round: int = 400
    covers_a_round: int = 30
    idle_rounds: int = 8  # A row that has been slack for so long is dropped.

    state_work: int = 4_000_000  # For the states of one design, under a measure that counts congestion.
    state_doubt: float = 0.03  # They are left once its loss is known so closely.
    most_state_rows: int = 50_000

    root_rounds: int = 200
    node_rounds: int = 2
    stalled_rounds: int = 6  # The root is left once so many rounds have gained less than this share of the bound.
    least_gain: float = 0.001
    least_gain_of_gap: float = 0.005
    plunge_share: float = 0.5  # A child is taken next while its bound is within this share of the gap.
    iterations_a_step: int = 300

    restart_factor: float = 3.0  # The program is scaled anew once the loss allowed has fallen so far.
    first_front_work: int = 2_000_000  # For one box of a front. It doubles with each pass over them.

    leading_weight: float = 20.0  # While no other engine has a better bound, and there are other threads for those.
    trailing_weight: float = 0.25
    front_weight: float = 0.5
    trial_work: int = 60_000_000  # It has the leading weight for so long, whatever its bound.


PARAMETERS = Parameters()
