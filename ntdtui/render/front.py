"""A Pareto set: a table that says what each step buys, a plot, and the designs worth a closer look."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rich.console import RenderableType
from rich.text import Text

from core import Design, Objective, Result, Scenario
from core.analysis.knee import featured, gain, knee
from core.data.problem import Axis
from core.data.quantities import SECONDS_A_YEAR
from core.io import figures
from ntdtui.render.design import about, design_view, new_links
from ntdtui.render.links import cost_heading, link_names
from ntdtui.render.plot import Mark, Plot, Scale, Series
from ntdtui.render.text import count, lines, paragraphs, safe, table

_MOST_ROWS = 20
_WIDEST_IDS = 20
_MOST_NAMED = 30
_INDICES = {
    Objective.COST_RELIABILITY: "reliability / cost",
    Objective.COST_BANDWIDTH: "bandwidth / cost",
    Objective.BANDWIDTH_RELIABILITY: "bandwidth x reliability",
}
_MARKS = {"knee": ("▲", "bold magenta"), "suggested": ("●", "bold green"), "pick": ("◆", "bold yellow")}


def marked(result: Result, technical: bool = False) -> dict[str, int]:
    """The places of the marked designs of a front. The first is the featured one: the "knee", or else "suggested".

    `technical` adds the thesis's "pick", and the "knee" where that is not featured.
    """
    ids = [design.link_ids for design in result.front]
    first, bend = featured(result), knee(result)
    chosen = {"knee" if first is bend else "suggested": first}
    if technical:
        chosen |= {"knee": bend, "pick": result.design}
    return {name: ids.index(design.link_ids) for name, design in chosen.items() if design and design.link_ids in ids}


def featured_title(result: Result) -> str:
    name, place = next(iter(marked(result).items()))
    return f"{name.capitalize()} (#{place + 1})"


def _names(result: Result, technical: bool) -> dict[int, list[str]]:
    """The marks by place, since one design may have several."""
    marks = marked(result, technical)
    return {place: [name for name in marks if marks[name] == place] for place in marks.values()}


def front_view(
    result: Result,
    scenario: Scenario,
    full: bool = False,
    technical: bool = False,
    downtimes: RenderableType | None = None,
) -> RenderableType:
    """The featured design and its `downtimes`, then the whole front, then any other marked design."""
    technical = technical or full
    first, *others = _close_ups(result, scenario, full, technical)
    if len(result.front) == 1:
        return paragraphs(first, downtimes)
    listing = front_table(result, full, technical, scenario.currency)
    return paragraphs(first, downtimes, listing, front_plot(result, technical, scenario.currency), *others)


def front_plot(result: Result, technical: bool = False, currency: str = "") -> Plot:
    """The plot of a front. Its one series has a point for each design of the front, in the same order."""
    across, up = result.objective.axes
    points = [(getattr(design, across), _height(design, up)) for design in result.front]
    marks = [
        Mark(points[place], " and ".join(names), *_MARKS[names[0]])
        for place, names in _names(result, technical).items()
    ]
    series = Series(points, join="steps" if across == "cost" else "none")
    x = Scale(f"cost ({safe(currency)})" if across == "cost" and currency else across)
    y = Scale("downtime a year", nines=True) if up == "reliability" else Scale(up)
    return Plot(x, y, [series], marks, height=14 if len(points) > 4 else 9)


def _height(design: Design, axis: Axis) -> float:
    """An estimate of no downtime is drawn at the most that it can be."""
    if axis == "bandwidth":
        return design.bandwidth or 0
    return design.unreliability or (design.interval[1] if design.interval else 0)


def buys(result: Result, cheaper: Design, dearer: Design, currency: str = "") -> str:
    """What money buys between two designs: "3.9 h less downtime a year for each 10,000 EUR". Empty if none is spent."""
    amount = _round_sum(result)
    if not (rate := _rate(result, cheaper, dearer, amount)):
        return ""
    bought = "more bandwidth" if "bandwidth" in result.objective.axes else "less downtime a year"
    return f"{rate} {bought} {figures.for_each(amount, safe(currency))}"


def _round_sum(result: Result) -> float:
    """About what a step along the front costs, which is a link or so."""
    return figures.round_sum(link.price for link in result.front[-1].links)


def _rate(result: Result, cheaper: Design, dearer: Design, amount: float) -> str:
    if dearer.cost <= cheaper.cost:
        return ""
    each = max(gain(result, cheaper, dearer), 0) * amount / (dearer.cost - cheaper.cost)
    if "bandwidth" in result.objective.axes:
        return figures.number(each, 3, figures.DOWN)
    return (about(cheaper) or about(dearer)) + figures.duration(each * SECONDS_A_YEAR, figures.DOWN)


def front_table(result: Result, full: bool = False, technical: bool = False, currency: str = "") -> RenderableType:
    marks, axes, amount = _names(result, technical or full), result.objective.axes, _round_sum(result)
    places = range(len(result.front)) if full else _spread(result, set(marks))
    designs = [result.front[place] for place in places]
    columns = {
        "#": [str(place + 1) for place in places],
        cost_heading(currency): [figures.price(design) for design in designs],
        "Availability": [figures.availability_of(design) for design in designs],
    }
    if "reliability" in axes:
        columns["Downtime"] = [figures.downtime_of(design) for design in designs]
    if any(design.bandwidth is not None for design in designs):
        columns["Bandwidth"] = [figures.bandwidth(design.bandwidth) for design in designs]
    if "cost" in axes and len(designs) > 1:
        columns["Buys"] = ["", *(_rate(result, *pair, amount) for pair in pairwise(designs))]
    numeric = list(columns)
    columns["Build" if result.before else "Links"] = [_links(design, full) for design in designs]
    rows = []
    for place, *cells in zip(places, *columns.values(), strict=True):
        names = marks.get(place, [])
        rows.append([Text(cell, _MARKS[names[0]][1] if names else "") for cell in (*cells, ",".join(names))])
    for_each = figures.for_each(amount, safe(currency)) if "Buys" in columns else None
    key = Text("\n".join(_key(result, len(designs), for_each)), "dim")
    return paragraphs(lines(table([*columns, ""], rows, [*numeric, ""]), key or None), _legend(designs, full))


def _spread(result: Result, kept: set[int]) -> Sequence[int]:
    """Some rows of a long front, with both ends and the marked ones. They lie closer where the front is steep."""
    front = result.front
    if len(front) <= _MOST_ROWS + 5:
        return range(len(front))
    whole = gain(result, front[0], front[-1]) or 1
    way = [place / (len(front) - 1) + gain(result, front[0], design) / whole for place, design in enumerate(front)]
    steps = (bisect_left(way, way[-1] * step / _MOST_ROWS) for step in range(_MOST_ROWS))
    return sorted({*kept, *steps, len(front) - 1})


def _links(design: Design, full: bool) -> str:
    return _ids(design) if full or len(_ids(design)) <= _WIDEST_IDS else count(len(new_links(design)), "link")


def _ids(design: Design) -> str:
    return " ".join(safe(link.id) for link in new_links(design)) or "nothing"


def _legend(designs: Sequence[Design], full: bool) -> RenderableType | None:
    """The ends of the links whose ids are in the table."""
    links = {link for design in designs if _links(design, full) == _ids(design) for link in new_links(design)}
    if len(designs) == 1 or not 0 < len(links) <= _MOST_NAMED:
        return None
    return link_names(sorted(links, key=lambda link: (len(link.id), link.id)))


def _key(result: Result, rows: int, for_each: str | None) -> Iterator[str]:
    if for_each:
        bought = "bandwidth won" if "bandwidth" in result.objective.axes else "downtime a year saved"
        yield f"Buys: {bought} {for_each} over the row above."
    if any(design.interval for design in result.front):
        yield "~ marks an estimate."
    if rows < len(result.front):
        yield f"These are {rows} of {len(result.front):,} designs; --full lists them all."


def _close_ups(result: Result, scenario: Scenario, full: bool, technical: bool) -> Iterator[RenderableType]:
    reasons = {
        "knee": "beyond it, money buys less",
        "suggested": _why_suggested(result),
        "pick": f"the highest {_INDICES[result.objective]}",
    }
    for order, (place, names) in enumerate(_names(result, technical).items()):
        title = Text.assemble(
            (f"{' and '.join(names).capitalize()} (#{place + 1})", _MARKS[names[0]][1]),
            f": {'; '.join(reasons[name] for name in names)}.",
        )
        design = result.front[place]
        if order and result.before and not new_links(design):
            yield title.append(" It builds nothing.")
        else:
            yield paragraphs(title, design_view(design, scenario, result.before, full, technical=technical))


def _why_suggested(result: Result) -> str:
    if len(result.front) == 1:
        return "the only design of the set"
    return "good value for its cost" if "cost" in result.objective.axes else "a balance of bandwidth and availability"
