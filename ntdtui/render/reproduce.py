"""The thesis's figures beside ours: a table for each experiment, and the verdicts on its claims."""

from collections.abc import Callable, Sequence
from decimal import Decimal
from itertools import groupby

from rich.console import RenderableType
from rich.text import Text

from core import Status
from core.io import figures
from core.io.draft import counted
from core.studies.reproduce import Reproduction
from core.studies.reproduce.claims import ALLOWANCE, is_impossible, wins_by_order
from core.studies.reproduce.published import PARTS
from core.studies.reproduce.trial import LONG_PATIENCE, MOST_ITEMS, CaseResult
from ntdtui.render.text import Cells, lines, paragraphs, table

_LIMITS = {"max_cost": "Budget", "min_reliability": "Floor", "min_bandwidth": "Floor"}
_VERDICTS = {True: Text("yes", "bold green"), False: Text("no", "bold red"), None: Text("no data", "dim")}
_OTHER_DATA = (
    "Our twenty networks are the link lists of Appendix C.1. Most of them differ from the networks that the thesis "
    "measured, so compare shares and rankings, not single figures."
)
_CAVEATS = {
    "twenty": _OTHER_DATA,
    "benchmarks": _OTHER_DATA,
    "complete": "The thesis rounds reliability up to meet a floor, and its appendix cuts off a 76th complete graph. "
    "Their links are equally reliable, so OC1 is OC2 and OC3 orders nothing.",
    "grids": "A best design without a proof depends on the time limit and the machine.",
}
_LEGENDS = {
    "twenty": "Thesis: its best order's result, mostly on other links than ours.",
    "benchmarks": "Benchmark: the best design with that many links deleted, which the thesis takes for the optimum.",
    "complete": "p: each link's reliability. Known: the optimum that the thesis quotes. k: trees needed.",
    "grids": "k: trees or paths needed.",
}


def experiment_report(report: Reproduction, full: bool = False) -> RenderableType:
    """Benchmarks are summed up unless the report is `full`."""
    experiment, rows = report.experiment, report.rows
    title = Text.assemble(
        (f"{PARTS[experiment.part]}: {experiment.question.name}", "bold"), f" ({experiment.name}, {experiment.source})"
    )
    layouts = {"twenty": _by_order, "complete": _complete, "grids": _grids}
    layout = layouts.get(experiment.part, _each_benchmark if full else _by_deleted)
    headings, cells = layout(report)
    summed = layout is _by_deleted
    legend = ["DP: version 2, and in brackets long runs." if summed else f"Figures are {experiment.question.figure}."]
    legend.append(_LEGENDS[experiment.part])
    if any(map(is_impossible, rows)):
        legend.append("!: no design of this network is that good.")
    unproven = any(row.status in (Status.FEASIBLE, Status.UNKNOWN) for row in rows)
    if not summed:
        legend.append(f"Best: the proven optimum{'; with ?, only the best found' * unproven}.")
    if absent := sum(row.limit is None for row in rows):
        legend.append(f"{counted(absent, 'benchmark')} cannot exist: too few links are left to connect the terminals.")
    if not report.finished:
        legend.append(f"Interrupted after {len(rows)} of {len(experiment.cases)} cases, so no claim is judged.")
    return lines(title, table([*map(Text, headings)], cells, headings[1:]), Text(" ".join(legend), "dim"))


def claims_report(reports: Sequence[Reproduction]) -> RenderableType:
    judged = [report for report in reports if report.finished]
    outcomes = [found.confirmed for report in judged for _, found in report.verdicts]
    cells: list[Cells] = []
    for report in judged:
        cells.append([Text(f"{report.experiment.name}: {report.experiment.question.name}", "bold"), "", "", ""])
        for claim, found in report.verdicts:
            details = (Text(f"\n  {line}", "dim") for line in found.detail.splitlines())
            statement = Text.assemble(f"{found.statement} ({claim.source})", *details)
            shown = (_claimed(value, found.unit) for value in (claim.published, found.ours))
            cells.append([statement, *shown, _VERDICTS[found.confirmed]])
    rule = (
        f"A share of cases holds if ours is at most {100 * ALLOWANCE:g} points lower, a limit if no case passes it, "
        f"and an order if none is best more often. A long run is version 1, or above {MOST_ITEMS:,} trees version 2 "
        f"with a patience of {LONG_PATIENCE}."
    )
    caveats = dict.fromkeys(_CAVEATS[report.experiment.part] for report in judged)
    return paragraphs(
        Text(f"Confirmed: {outcomes.count(True)} of the thesis's {counted(len(outcomes), 'claim')}", "bold"),
        table(("Claim (source)", "Thesis", "Ours", "Holds"), cells, ("Thesis", "Ours", "Holds")),
        Text(" ".join([rule, *caveats]), "dim"),
    )


def _by_order(report: Reproduction) -> tuple[list[str], list[Cells]]:
    experiment, wins = report.experiment, wins_by_order(report.rows)
    orders = [order.capitalize() if order == "random" else order.upper() for order in experiment.orders]
    cells: list[Cells] = []
    for row in report.rows:
        found = (_ours(row, row.value(answer.design)) for answer in row.answers)
        cells.append([row.case.network, _limit(row), _printed(row), *found, _optimum(row)])
    cells.append([Text("Best in", "bold"), "", "ours", *(str(wins[order]) for order in experiment.orders), ""])
    cells.append(["", "", "thesis", *map(str, experiment.tally), ""])
    return ["Network", _limit_name(report), "Thesis", *orders, "Best"], cells


def _by_deleted(report: Reproduction) -> tuple[list[str], list[Cells]]:
    def summary(label: str, rows: list[CaseResult]) -> Cells:
        def both(figure: Callable[[list[CaseResult]], object]) -> str:
            return f"{figure(rows)} ({figure([row.at_length for row in rows])})"

        sound = sum(not row.question.miss(row.value(row.benchmark), row.value(row.best) or 1) for row in rows)
        return [
            label,
            *map(str, (len(rows), sum(row.status is Status.OPTIMAL for row in rows), sound)),
            both(lambda rows: sum(not row.miss(row.benchmark) for row in rows)),
            both(lambda rows: sum(not row.miss(row.best) for row in rows)),
            both(lambda rows: figures.gap(max((row.miss(row.best) for row in rows), default=0))),
        ]

    rows = sorted((row for row in report.rows if row.benchmark), key=lambda row: row.case.deleted or 0)
    cells = [summary(str(deleted), list(some)) for deleted, some in groupby(rows, lambda row: row.case.deleted)]
    headings = ["Deleted", "Cases", "Best is\nproven", "Benchmark\nis best", "DP matches\nbenchmark", "DP is\nbest"]
    return [*headings, "DP's worst\nmiss"], [*cells, summary("All", rows)]


def _each_benchmark(report: Reproduction) -> tuple[list[str], list[Cells]]:
    def cells(row: CaseResult) -> Cells:
        case = row.case.network, str(row.case.deleted), _limit(row), _figure(row, row.value(row.benchmark))
        return *case, _ours(row, row.dp()), _optimum(row), *_items(row), f"{row.total:,}"

    headings = ["Network", "Less", _limit_name(report), "Benchmark", "Our DP", "Best", "Their k", "Our k", "Of"]
    return headings, [cells(row) for row in report.rows if row.benchmark]


def _complete(report: Reproduction) -> tuple[list[str], list[Cells]]:
    def cells(row: CaseResult) -> Cells:
        case = row.case.network, str(row.case.link_reliability), _limit(row), _figure(row, row.case.optimum)
        return *case, _printed(row), _ours(row, row.dp()), _optimum(row), *_items(row)

    headings = ["Network", "p", "Floor", "Known", "Thesis", "Our DP", "Best", "Their k", "Our k"]
    return headings, [*map(cells, report.rows)]


def _grids(report: Reproduction) -> tuple[list[str], list[Cells]]:
    def bound(row: CaseResult) -> str:
        if row.status in (Status.OPTIMAL, Status.INFEASIBLE):
            return "proven"
        return _figure(row, row.bound, figures.DOWN if row.question.figure == "cost" else figures.UP)

    cells: list[Cells] = [
        [row.case.network, _limit(row), _printed(row), _ours(row, row.dp()), _optimum(row), bound(row), *_items(row)]
        for row in report.rows
    ]
    return ["Network", _limit_name(report), "Thesis", "Our DP", "Best", "Bound", "Their k", "Our k"], cells


def _limit_name(report: Reproduction) -> str:
    return _LIMITS[report.experiment.question.limit]


def _limit(row: CaseResult) -> str:
    return figures.number(row.limit or 0, 4, figures.DOWN)


def _figure(row: CaseResult, value: float | None, rounding: str = figures.DOWN) -> str:
    """Four decimals, or the first digit of less than that."""
    if value is None:
        return "-"
    if row.question.figure == "cost":
        return figures.cost(value)
    if 0 < value < 0.001:
        return figures.number(value, 1, rounding)
    return str(figures.rounded(value, 12).quantize(Decimal("0.0001"), rounding))


def _ours(row: CaseResult, value: float | None) -> Text:
    best = row.value(row.best)
    return Text(_figure(row, value), "green" if best and not row.question.miss(value, best) else "")


def _printed(row: CaseResult) -> Text:
    impossible = is_impossible(row)
    return Text("!" * impossible + _figure(row, row.case.printed, figures.NEAREST), "red" if impossible else "")


def _optimum(row: CaseResult) -> Text:
    if row.status is Status.INFEASIBLE:
        return Text("none", "bold")
    doubt = "" if row.status is Status.OPTIMAL else "?"
    return Text(doubt + _figure(row, row.value(row.best)), "bold")


def _items(row: CaseResult) -> list[str]:
    return [f"{number:,}" if number else "-" for number in (row.case.items, row.needed)]


def _claimed(value: float | str | None, unit: str) -> str:
    if isinstance(value, str):
        orders = value.upper().split()
        return "\n".join(" ".join(orders[start : start + 2]) for start in range(0, len(orders), 2))
    if value is None:
        return "-"
    return f"{figures.number(100 * value, 4 if round(value, 4) == value else 3)}%" if unit == "share" else f"{value:,}"
