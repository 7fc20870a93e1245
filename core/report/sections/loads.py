"""How full each link is, and the failures that lose most traffic."""

from collections.abc import Iterator

from core.data.analysis import Analysis
from core.data.loads import LinkLoad, Loads, TrafficLoss
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.sections.section import Section
from core.report.sections.weak_points import marks_of, name_of, where
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import ends, heading, sentence, with_unit

_ROUTING = (
    "Traffic takes short paths that have room, and may split. Both directions share a link. After a failure, what "
    "lost its path goes round, and the rest moves only if that loses less. Another routing would load the links "
    "otherwise, but none loses less."
)
_TOP, _TOP_ON_PAGE, _FULL = 5, 10, 1 - 1e-6


class TrafficLoads(Section):
    id = "loads"

    def title(self) -> str:
        return "Traffic and bandwidth"

    def tables(self) -> Iterator[Table]:
        if (analysis := self.found.analysis) and (loads := analysis.loads):
            yield from (self._links(loads), self._failures(loads, analysis))

    def _links(self, loads: Loads) -> Table:
        unit = self.scenario.bandwidth_unit
        columns = [
            Column("Link", lambda load: load.link.id),
            Column("Between", lambda load: ends(load.link), "remark"),
            Column(heading("Bandwidth", unit), lambda load: cells.amount(load.link.bandwidth), "number", minor=True),
            Column(heading("Traffic", unit), lambda load: cells.amount(load.normal), "number", minor=True),
            Column("Load", lambda load: _load(load, load.normal), "number"),
            Column("Worst", lambda load: _load(load, load.worst), "number"),
            Column("When down", lambda load: name_of(load.worst_failure) if load.worst_failure else ""),
        ]
        notes = [Cell(_with_nothing_down(loads, unit), tone="bad" if loads.normal.lost else "plain")]
        if loads.untried:
            untried = counted(loads.untried, "less likely failure")
            notes.append(Cell(f"Time ran out before {untried}, so the worst may be worse.", tone="doubt"))
        elif not loads.failures:
            notes.append(Cell(f"No single failure loses {'more' if loads.normal.lost else 'any'}."))
        reading = [] if self.scenario.problem.demands else self.scenario.traffic_notes
        notes += [Cell(text, tone="quiet") for text in (_ROUTING, *map(sentence, reading))]
        return Table(
            "Load on each link",
            loads.links,
            columns,
            "on short paths with room, and in its worst single failure",
            notes,
            top=_TOP,
            top_on_page=_TOP_ON_PAGE,
            parts=lambda load: Parts([load.link]),
        )

    def _failures(self, loads: Loads, analysis: Analysis) -> Table:
        lost = heading("Traffic lost", self.scenario.bandwidth_unit)
        columns = [
            Column("Part", lambda loss: name_of(loss.part)),
            Column("Where", lambda loss: where(loss.part, analysis), "remark"),
            Column("Lost", lambda loss: _share(loss.lost, loads, loss.estimated), "number"),
            Column("Why", lambda loss: _why(loss, loads), "remark"),
            Column(lost, lambda loss: cells.amount(loss.lost), "number", minor=True),
            Column("Down a year", lambda loss: cells.time_down(loss.part.unreliability), "time", minor=True),
        ]
        return Table(
            "Failures that lose most traffic",
            loads.failures,
            columns,
            "with the best routing",
            top=_TOP,
            top_on_page=_TOP_ON_PAGE,
            parts=lambda loss: marks_of(loss.part),
        )


def _load(load: LinkLoad, traffic: float) -> Cell:
    if not load.link.bandwidth:
        return Cell()
    share = traffic / load.link.bandwidth
    if share >= _FULL:
        return Cell("100%", 1.0, "0%", tone="bad")
    return cells.number(f"{min(round(100 * share), 99)}%")


def _share(traffic: float, loads: Loads, estimated: bool = False) -> Cell:
    return cells.number(figures.marked(figures.percent(min(traffic / loads.traffic, 1), figures.NEAREST), estimated))


def _why(loss: TrafficLoss, loads: Loads) -> str:
    if not loss.cut_off:
        return "does not fit"
    if loss.congested:
        return f"{_share(loss.cut_off, loads).text} cut off; the rest does not all fit"
    return "cut off" if loss.cut_off >= loads.traffic * _FULL else "cut off; the rest fits"


def _with_nothing_down(loads: Loads, unit: str) -> str:
    normal, traffic = loads.normal, f"the traffic of {with_unit(figures.amount(loads.traffic), unit)}"
    if not normal.lost:
        return f"With nothing down, all {traffic} fits."
    lost = _share(normal.lost, loads, normal.estimated).text
    return f"Even with nothing down, {lost} of {traffic} is lost ({_why(normal, loads)})."
