"""The table of what other budgets buy."""

from core.data.result import Design, Status
from core.io import figures
from core.report import cells
from core.report.findings import Findings
from core.report.summary import downtime_name
from core.report.tables import Column, Table, row, without_blank_columns
from core.report.targets import may_meet_targets, meets_targets

_SHOWN = 12


def title(found: Findings) -> str:
    is_of_money = not found.result or not found.result.front or "cost" in found.result.objective.axes
    return "What other budgets buy" if is_of_money else "The other plans"


def is_featured(found: Findings, design: Design) -> bool:
    return found.design is not None and design.link_ids == found.design.link_ids


def alternatives(found: Findings) -> Table | None:
    others = found.others
    if all(is_featured(found, design) for design in others):
        return None
    columns = [
        Column(cells.in_currency("Cost", found.scenario.currency), "number"),
        Column(f"{downtime_name(found).capitalize()} a year", "time"),
        Column("Availability", "number"),
        Column("Bandwidth", "number"),
        Column("Links to build"),
        Column("Remark"),
    ]
    shown, cents = _unfolded(found), cells.has_cents(design.cost for design in others)
    rows = [
        row(
            cells.cost(design.cost, design.links, cents),
            cells.downtime(design),
            cells.availability(design),
            cells.amount(design.bandwidth if found.scenario.problem.uses_bandwidth else None, figures.DOWN),
            cells.names([link.id for link in design.links if not link.existing] or ["nothing"]),
            _remark(found, design),
            strong=is_featured(found, design),
            minor=position not in shown,
        )
        for position, design in enumerate(others)
    ]
    if found.result and found.result.front and found.result.status is Status.OPTIMAL:
        lead = "It is proven that no other plan within the requirements beats any of these on both figures."
    else:
        lead = "These are the best plans found in a limited search, so the same money may buy more."
    return without_blank_columns(Table(title(found), columns, rows, lead))


def _unfolded(found: Findings) -> set[int]:
    """The positions of the recommendation and its neighbours, the advised plans, and the best for some even budgets."""
    others = found.others
    if len(others) <= _SHOWN + 4:
        return set(range(len(others)))
    shown = {i + step for i, design in enumerate(others) if is_featured(found, design) for step in (-1, 0, 1)}
    advised = " ".join(found.advice)
    shown |= {i for i, design in enumerate(others) if f"for {figures.price(design)} " in advised}
    least, most = others[0].cost, others[-1].cost
    if [design.cost for design in others] != sorted(design.cost for design in others):
        return shown | {round(i * (len(others) - 1) / (_SHOWN - 1)) for i in range(_SHOWN)}
    budgets = (least + (most - least) * i / (_SHOWN - 1) for i in range(_SHOWN - 1))
    best = {max(i for i, design in enumerate(others) if design.cost <= budget) for budget in budgets}
    return shown | best | {len(others) - 1}


def _remark(found: Findings, design: Design) -> str:
    if is_featured(found, design):
        return "recommended"
    problem, remarks = found.scenario.problem, []
    if problem.max_cost is not None and design.cost > problem.max_cost:
        remarks.append("over budget")
    if not meets_targets(problem, design):
        remarks.append("may be below target" if may_meet_targets(problem, design) else "below target")
    return ", ".join(remarks)
