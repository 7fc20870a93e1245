"""What is said of the designs of a front: which are marked and why, and what money buys between two."""

from core.analysis.knee import featured, gain, knee
from core.data.money import link_cost
from core.data.problem import Objective, Problem
from core.data.quantities import total
from core.data.result import Design, Result
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.report import cells
from core.report.tables import Cell

_WHOLE_STEP = "Where a step costs less than that and saves much, its whole saving is shown, with its cost."
_INDICES = {
    Objective.COST_RELIABILITY: "reliability / cost",
    Objective.COST_BANDWIDTH: "bandwidth / cost",
    Objective.BANDWIDTH_RELIABILITY: "bandwidth x reliability",
}


def marked(result: Result, technical: bool = False) -> dict[int, list[str]]:
    """The names of the marked designs, by their places. The first is the featured one: the "knee", or "suggested".

    `technical` adds the thesis's "pick", and the "knee" where that is not featured.
    """
    ids = [design.link_ids for design in result.front]
    first, bend = featured(result), knee(result)
    chosen = {"knee" if first is bend else "suggested": first}
    if technical:
        chosen |= {"knee": bend, "pick": result.design}
    names: dict[int, list[str]] = {}
    for name, design in chosen.items():
        if design and design.link_ids in ids:
            names.setdefault(ids.index(design.link_ids), []).append(name)
    return names


def mark_title(place: int, names: list[str]) -> str:
    return f"{' and '.join(names).capitalize()} (#{place + 1})"


def why_marked(result: Result, names: list[str]) -> str:
    reasons = {"knee": "beyond it, money buys less", "pick": f"the highest {_INDICES[result.objective]}"}
    if len(result.front) == 1:
        reasons["suggested"] = "the only design of the set"
    elif "cost" in result.objective.axes:
        reasons["suggested"] = "good value for its cost"
    else:
        reasons["suggested"] = "a balance of bandwidth and availability"
    return "; ".join(reasons[name] for name in names)


def round_sum(result: Result) -> float:
    """About what a step along the front costs, which is a link or so."""
    problem = result.problem or Problem()
    return figures.round_sum(link_cost(problem, link) for link in result.front[-1].links if not link.must_stay)


def bought_for(amount: float, result: Result, cheaper: Design, dearer: Design) -> Cell:
    """The bandwidth won, or the downtime saved, for each such amount between two designs. Blank if none is spent.

    Where that rate would save more downtime than there is, the cell has the step's whole saving and its cost.
    """
    cell, step = _bought(amount, result, cheaper, dearer)
    if step is None:
        return cell
    price = f" for {figures.cost(step)}"
    return Cell(cell.text + price, cell.value, f'{cell.format}"{price}"', note=_WHOLE_STEP)


def buys(result: Result, cheaper: Design, dearer: Design, currency: str = "") -> str:
    """What money buys between two designs: "3.9 h less downtime a year for each 10,000 EUR". Empty if none is spent."""
    amount = round_sum(result)
    cell, step = _bought(amount, result, cheaper, dearer)
    if not cell.text:
        return ""
    bought = "more bandwidth" if "bandwidth" in result.objective.axes else "less downtime a year"
    price = figures.for_each(amount, currency) if step is None else f"for {figures.money(step, currency)}"
    return f"{cell.text} {bought} {price}"


def _bought(amount: float, result: Result, cheaper: Design, dearer: Design) -> tuple[Cell, float | None]:
    """What the amount buys and None, or what the whole step buys and its cost."""
    if (step := total([dearer.cost, -cheaper.cost])) <= 0:
        return Cell(), None
    whole = max(gain(result, cheaper, dearer), 0)
    each, is_estimate = whole * amount / step, bool(cheaper.interval or dearer.interval)
    if "bandwidth" in result.objective.axes:
        return cells.number(figures.number(each, 3, figures.DOWN)), None
    today = result.before or cheaper
    if each <= max(whole, min(cheaper.unreliability, today.unreliability)):
        return cells.time(each * SECONDS_A_YEAR, figures.DOWN, is_estimate), None
    return cells.time(whole * SECONDS_A_YEAR, figures.DOWN, is_estimate), step
