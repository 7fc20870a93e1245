"""How far a design stays inside each limit."""

from dataclasses import replace

from core import Design, Problem, Scenario
from core.api import judge
from core.data.problem import Axis
from core.data.quantities import SECONDS_A_YEAR, complement, total
from core.io import figures
from ntdtui.render.text import safe

Verdicts = dict[str, bool | None]

_NEGLIGIBLE = 1e-9  # A margin below this share of the downtime allowed is not worth a figure.
_TIME_UNITS = {"days": 86400, "h": 3600, "min": 60, "s": 1}
_FLOOR_PRECISION = 3e-16 * SECONDS_A_YEAR  # The seconds that a float near 1 can tell apart.


def limits(problem: Problem, currency: str = "") -> dict[Axis, str]:
    """Each limit that is set, as "budget 18 €", "floor 99%" or "downtime limit 1 h"."""
    named: dict[Axis, str] = {}
    if problem.max_cost is not None:
        named["cost"] = f"budget {figures.exact(problem.max_cost)} {safe(currency)}".rstrip()
    if (floor := problem.min_reliability) is not None:
        time = as_downtime(floor)
        named["reliability"] = f"downtime limit {time}" if time else f"floor {figures.floor_percent(floor)}"
    if problem.min_bandwidth is not None:
        named["bandwidth"] = f"floor {figures.exact(problem.min_bandwidth)}"
    return named


def as_downtime(floor: float) -> str | None:
    """The round downtime a year that a floor with endless digits stands for, if there is one."""
    seconds = complement(floor) * SECONDS_A_YEAR
    if len(figures.exact(floor)) <= 14 or seconds < 0.01:
        return None
    for unit, size in _TIME_UNITS.items():
        amount = float(f"{seconds / size:.4g}")
        if (amount >= 1 or size == 1) and abs(amount * size - seconds) <= _FLOOR_PRECISION:
            return f"{amount:g} {'day' if (amount, unit) == (1, 'days') else unit}"
    return None


def verdicts(scenario: Scenario, design: Design) -> Verdicts:
    """The solver's own verdict on each limit that is set."""
    problem = scenario.problem
    return judge(scenario.network, _without_service(problem), design) if limits(problem) else {}


def slack(scenario: Scenario, design: Design, met: Verdicts | None = None) -> dict[Axis, tuple[bool, str]]:
    """For each limit that is set, whether the design meets it, and by how much: "2 to spare", "3 over".

    Only the wording of the margin is made here. `met` holds the `verdicts`, if they are known.
    """
    problem = scenario.problem
    found: dict[Axis, tuple[bool, str]] = {}
    met = verdicts(scenario, design) if met is None else met
    if problem.max_cost is not None:
        found["cost"] = _amount_left(
            bool(met["cost"]), total([problem.max_cost, -design.cost]), "over", scenario.currency
        )
    if problem.min_reliability is not None:
        found["reliability"] = _downtime_left(met["reliability"], problem.min_reliability, design)
    if problem.min_bandwidth is not None and design.bandwidth is not None:
        left = total([design.bandwidth, -problem.min_bandwidth])
        found["bandwidth"] = _amount_left(bool(met["bandwidth"]), left, "short")
    return found


def _without_service(problem: Problem) -> Problem:
    """The problem without its limits on service, which are slow to judge and which `service.py` reports on."""
    if not problem.limits_service:
        return problem
    kept = {name: getattr(problem, name) for name in ("max_cost", "min_reliability", "min_bandwidth")}
    return replace(problem.without_limits(), objective=problem.goal, **kept)


def _amount_left(is_met: bool, left: float, beyond: str, unit: str = "") -> tuple[bool, str]:
    unit = f" {safe(unit)}".rstrip()
    if not is_met:
        return False, f"{figures.amount(-left, figures.UP)}{unit} {beyond}"
    return True, f"{figures.amount(left, figures.DOWN)}{unit} to spare" if left > 0 else "none to spare"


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
    if left <= _NEGLIGIBLE * scale:
        return True, "none to spare"
    return True, f"{figures.duration(left * SECONDS_A_YEAR, figures.DOWN)} a year to spare"
