"""A design's figures side by side, each above its change from the baseline and its margin on a limit."""

from collections.abc import Iterator, Sequence
from typing import NamedTuple

from rich.text import Text

from core import Design, Scenario
from core.data.problem import measure_of
from core.data.quantities import total
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.model.tolerances import SAME_FIGURE
from core.report.judging import Verdicts
from core.report.limits import service_figures, slack
from ntdtui.render.text import STYLES, plain, safe
from ntdtui.tui.baseline import Baseline

_GAP = "  "
_STEADY_PERCENT = 19, 28, 28, 0, 0  # Of the width, so that the columns stay where they are as their figures change.
_AVAILABILITY = 1  # The place of its column.


class _Column(NamedTuple):
    figure: Text
    change: Text
    margin: Text


def figure_lines(
    design: Design, baseline: Baseline | None, scenario: Scenario, met: Verdicts, width: int, height: int
) -> list[Text]:
    """Two lines, and a third for the margins if the height allows. The least needed parts go until they fit."""
    for says_from in (True, False):
        columns = [column[: max(height, 2)] for column in _columns(design, baseline, scenario, met, says_from)]
        if _total(_widths(columns)) <= width:
            break
    else:
        del columns[_AVAILABILITY]  # The downtime says the same.
    widths = _widths(columns)
    steady = [max(own, width * percent // 100) for own, percent in zip(widths, _STEADY_PERCENT, strict=False)]
    widths = steady if _total(steady) <= width else widths
    lines = [
        Text(_GAP).join(cell + " " * (room - cell.cell_len) for cell, room in zip(row, widths, strict=True))
        for row in zip(*columns, strict=True)
    ]
    for line in lines:
        line.rstrip()
    if baseline and baseline.obstacle:
        lines[1] = plain(f"No comparison with {baseline.name}: {baseline.obstacle}", "yellow")
    return lines


def _widths(columns: Sequence[Sequence[Text]]) -> list[int]:
    return [max(cell.cell_len for cell in column) for column in columns]


def _total(widths: Sequence[int]) -> int:
    return sum(widths) + len(_GAP) * (len(widths) - 1)


def _columns(
    design: Design, baseline: Baseline | None, scenario: Scenario, met: Verdicts, says_from: bool
) -> Iterator[_Column]:
    margins, currency = slack(scenario, design, met), safe(scenario.cost_unit)
    notes = {axis: plain(margin, STYLES[margin.tone]) for axis, margin in margins.items()}
    changes = _changes(design, baseline.design, currency) if baseline and baseline.design else {}
    if says_from and baseline and baseline.design and changes["downtime"].plain.startswith(("▲", "▼")):
        changes["downtime"].append(f" from {figures.downtime_of(baseline.design)}", "dim")
    if baseline:
        changes["cost"] = Text.assemble((f"vs {baseline.name}: ", "dim"), changes.get("cost", "…"))

    def column(label: str, figure: str, key: str, note: Text | None) -> _Column:
        return _Column(Text.assemble(f"{label} ", (figure, "bold")), changes.get(key, Text()), note or Text())

    cost = figures.price(design, currency)
    if scenario.network.has_rents:
        cost += f" in {scenario.problem.horizon} y"
    elif scenario.price_period:
        cost += f" a {scenario.price_period}"
    yield column("Cost", cost, "cost", notes.get("cost") or notes.get("upfront"))
    floor, margin = None, None
    if on_floor := margins.get("reliability"):
        floor, margin = (Text(part, STYLES[on_floor.tone]) for part in (on_floor.limit, on_floor.text))
    yield column("Availability", figures.availability_of(design), "availability", floor)
    name = measure_of(scenario.problem).label.capitalize().replace(" downtime", " down")  # The column is narrow.
    yield column(name, figures.yearly_downtime(design), "downtime", margin)
    if design.bandwidth is not None:
        bandwidth = figures.bandwidth(design.bandwidth, scenario.bandwidth_unit)
        yield column("Bandwidth", bandwidth, "bandwidth", notes.get("bandwidth"))
    if service := service_figures(design, scenario.problem):  # They share a column, as there is room for no more.
        cells = [Text.assemble(f"{label} ", (cell.text, "bold")) for label, cell in service.items()]
        yield _Column(*cells, *(Text() for _ in range(3 - len(cells))))


def _changes(design: Design, was: Design, currency: str) -> dict[str, Text]:
    dearer = total([design.cost, -was.cost])
    is_guessed = any(link.has_estimated_price for link in set(design.links) ^ set(was.links))
    money = figures.marked(
        figures.with_currency(figures.amount(abs(dearer), _rounding(dearer < 0)), currency), is_guessed
    )
    changes = {"cost": _change(dearer, money, more_is_better=False), **_changes_of_downtime(design, was)}
    if design.bandwidth is not None and was.bandwidth is not None:
        wider = total([design.bandwidth, -was.bandwidth])
        changes["bandwidth"] = _change(wider, figures.amount(abs(wider), _rounding(wider > 0)), more_is_better=True)
    return changes


def _changes_of_downtime(design: Design, was: Design) -> dict[str, Text]:
    if design.link_ids != was.link_ids and _may_be_either_way(design, was):
        return {"downtime": Text("too close to tell", "dim")}
    safer = was.unreliability - design.unreliability
    if design.link_ids == was.link_ids or abs(safer) <= SAME_FIGURE * was.unreliability:
        safer = 0
    about = figures.about(design) or figures.about(was)
    rounding = _rounding(safer > 0)
    downtime = _change(-safer, about + figures.duration(abs(safer) * SECONDS_A_YEAR, rounding), more_is_better=False)
    points = about + figures.percent(abs(safer), rounding)
    return {"availability": _change(safer, points, more_is_better=True), "downtime": downtime}


def _rounding(is_gain: bool) -> str:
    """Against the design, as in a report, so that both give the same saving."""
    return figures.DOWN if is_gain else figures.UP


def _may_be_either_way(one: Design, other: Design) -> bool:
    """Whether their ranges overlap, if either is an estimate."""
    least = max(map(figures.least_unreliability, (one, other)))
    return bool(one.interval or other.interval) and least <= min(map(figures.most_unreliability, (one, other)))


def _change(rise: float, size: str, more_is_better: bool) -> Text:
    if not rise:
        return Text("no change", "dim")
    return Text.assemble((f"{'▲ +' if rise > 0 else '▼ -'}{size}", "green" if (rise > 0) == more_is_better else "red"))
