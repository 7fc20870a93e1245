"""A Pareto set: a table that says what each step buys, a plot, and the designs worth a closer look."""

from bisect import bisect_left
from collections.abc import Iterator, Sequence
from itertools import pairwise

from rich.console import RenderableType
from rich.text import Text

from core import Design, Objective, Result, Scenario
from core.frontend.display import figures
from core.frontend.figures import SECONDS_A_YEAR, gain, knee
from ntdtui.render.design import about, design_view, new_links
from ntdtui.render.links import link_names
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
_MARKS = {"knee": ("▲", "bold magenta"), "pick": ("◆", "bold yellow")}


def marked(result: Result) -> dict[str, int]:
    """The place in the front of its "knee", if it has one, and of its "pick"."""
    ids = [design.link_ids for design in result.front]
    chosen = {"knee": knee(result), "pick": result.design}
    return {name: ids.index(design.link_ids) for name, design in chosen.items() if design and design.link_ids in ids}


def _names(result: Result) -> dict[int, list[str]]:
    """The marks by place, since one design may be both."""
    marks = marked(result)
    return {place: [name for name in marks if marks[name] == place] for place in marks.values()}


def front_view(result: Result, scenario: Scenario, full: bool = False) -> RenderableType:
    plot = front_plot(result) if len(result.front) > 1 else None
    return paragraphs(front_table(result, full), plot, *_close_ups(result, scenario, full))


def front_plot(result: Result) -> Plot:
    """The plot of a front. Its one series has a point for each design of the front, in the same order."""
    across, up = result.objective.axes
    in_nines = up == "reliability" and any(design.unreliability < 0.01 for design in result.front)
    height = "unreliability" if in_nines else up
    points = [(getattr(design, across), getattr(design, height)) for design in result.front]
    marks = [Mark(points[place], " and ".join(names), *_MARKS[names[-1]]) for place, names in _names(result).items()]
    series = Series(points, join="steps" if across == "cost" else "none")
    return Plot(Scale(across), Scale(up, nines=in_nines), [series], marks, height=14 if len(points) > 4 else 9)


def buys(result: Result, cheaper: Design, dearer: Design) -> str:
    """The downtime a year saved, or the bandwidth won, by each unit of cost between two designs."""
    if dearer.cost <= cheaper.cost:
        return ""
    each = max(gain(result, cheaper, dearer), 0) / (dearer.cost - cheaper.cost)
    if "bandwidth" in result.objective.axes:
        return figures.number(each, 3, figures.DOWN)
    return (about(cheaper) or about(dearer)) + figures.duration(each * SECONDS_A_YEAR, figures.DOWN)


def front_table(result: Result, full: bool = False) -> RenderableType:
    marks, axes = _names(result), result.objective.axes
    places = range(len(result.front)) if full else _spread(result, set(marks))
    designs = [result.front[place] for place in places]
    columns = {
        "#": [str(place + 1) for place in places],
        "Cost": [figures.price(design) for design in designs],
        "Reliability": [about(design) + figures.reliability(design) for design in designs],
    }
    if "reliability" in axes:
        columns["Downtime"] = [about(design) + figures.downtime(design.unreliability) for design in designs]
    if any(design.bandwidth is not None for design in designs):
        columns["Bandwidth"] = [figures.bandwidth(design.bandwidth) for design in designs]
    if "cost" in axes and len(designs) > 1:
        columns["Buys"] = ["", *(buys(result, *pair) for pair in pairwise(designs))]
    numeric = list(columns)
    columns["Build" if result.before else "Links"] = [_links(design, full) for design in designs]
    rows = []
    for place, *cells in zip(places, *columns.values(), strict=True):
        names = marks.get(place, [])
        rows.append([Text(cell, _MARKS[names[-1]][1] if names else "") for cell in (*cells, ",".join(names))])
    key = Text("\n".join(_key(result, len(designs), "Buys" in columns)), "dim")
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


def _key(result: Result, rows: int, has_buys: bool) -> Iterator[str]:
    if has_buys:
        bought = "bandwidth won" if "bandwidth" in result.objective.axes else "downtime a year saved"
        yield f"Buys: {bought} for each unit of cost over the row above."
    if any(design.interval for design in result.front):
        yield "~ marks an estimate."
    if rows < len(result.front):
        yield f"These are {rows} of {len(result.front):,} designs; --full lists them all."


def _close_ups(result: Result, scenario: Scenario, full: bool) -> Iterator[RenderableType]:
    reasons = {"knee": "beyond it, money buys less", "pick": f"the highest {_INDICES[result.objective]}"}
    for place, names in _names(result).items():
        title = Text.assemble(
            (f"{' and '.join(names).capitalize()} (#{place + 1})", _MARKS[names[-1]][1]),
            f": {'; '.join(reasons[name] for name in reversed(names))}.",
        )
        design = result.front[place]
        if result.before and not new_links(design):
            yield title.append(" It builds nothing.")
        else:
            yield paragraphs(title, design_view(design, scenario, result.before, full))
