"""How far a design stays inside each limit."""

from core import Design, Problem, Scenario
from core.frontend.figures import SECONDS_A_YEAR, Axis, complement, judge, total
from ntdtui.render import figures

_UNWORTHY = 1e-9  # A margin below this share of the downtime allowed is not worth a figure.


def limits(problem: Problem) -> dict[Axis, str]:
    """Each limit that is set, as "budget 18" or "floor 0.99"."""
    named: dict[Axis, tuple[str, float | None]] = {
        "cost": ("budget", problem.max_cost),
        "reliability": ("floor", problem.min_reliability),
        "bandwidth": ("floor", problem.min_bandwidth),
    }
    return {axis: f"{name} {figures.exact(limit)}" for axis, (name, limit) in named.items() if limit is not None}


def slack(scenario: Scenario, design: Design) -> dict[Axis, tuple[bool, str]]:
    """For each limit that is set, whether the design meets it, and by how much: "2 to spare", "3 over".

    The verdict is the solver's own. Only the wording of the margin is made here.
    """
    problem, found = scenario.problem, dict[Axis, tuple[bool, str]]()
    met = judge(scenario.network, problem, design) if limits(problem) else {}
    if problem.max_cost is not None:
        found["cost"] = _amount_left(bool(met["cost"]), total([problem.max_cost, -design.cost]), "over")
    if problem.min_reliability is not None:
        found["reliability"] = _downtime_left(met["reliability"], problem.min_reliability, design)
    if problem.min_bandwidth is not None and design.bandwidth is not None:
        left = total([design.bandwidth, -problem.min_bandwidth])
        found["bandwidth"] = _amount_left(bool(met["bandwidth"]), left, "short")
    return found


def _amount_left(is_met: bool, left: float, beyond: str) -> tuple[bool, str]:
    if not is_met:
        return False, f"{figures.amount(-left, figures.UP)} {beyond}"
    return True, f"{figures.amount(left, figures.DOWN)} to spare" if left > 0 else "none to spare"


def _downtime_left(is_met: bool | None, floor: float, design: Design) -> tuple[bool, str]:
    """An estimate's margin is that of the worse end of its interval."""
    if is_met is None:
        return False, "too close to tell"
    if design.interval is None and floor < 0.5:
        left, scale = design.reliability - floor, floor
    else:
        scale = complement(floor)
        left = scale - (design.interval[1] if design.interval else design.unreliability)
    if not is_met:
        return False, f"{figures.duration(abs(left) * SECONDS_A_YEAR, figures.UP)} a year short"
    if left <= _UNWORTHY * scale:
        return True, "none to spare"
    return True, f"{figures.duration(left * SECONDS_A_YEAR, figures.DOWN)} a year to spare"
