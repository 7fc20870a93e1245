"""The designs of a front, or those that other budgets buy, with what each step is worth."""

from bisect import bisect_left
from collections.abc import Iterable, Iterator
from dataclasses import dataclass, field, replace

from core.analysis.knee import gain
from core.data.parts import Link
from core.data.result import Design, Result
from core.io import figures
from core.io.draft import counted
from core.report import cells, money
from core.report.designs import cancellations, new_links
from core.report.front import bought_for, marked, round_sum
from core.report.judging import meets_targets
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import heading

_SELECTED = 20
_WIDEST_IDS = 20
_TARGET_REMARKS = {False: "below target", None: "may be below target"}


@dataclass(frozen=True)
class _Step:
    """A design at its place in the front, and the one in the row `above` it, among all rows or the selected ones."""

    place: int
    design: Design = field(compare=False)
    above: Design = field(compare=False)
    is_selected: bool = field(compare=False)


class Alternatives(Section):
    id = "budgets"

    def tables(self) -> Iterator[Table]:
        found, result = self.found, self.found.result
        if result is None or all(map(found.is_featured, found.others)):
            return
        front = replace(result, objective=found.trade_off.goal, front=found.others)
        marks = marked(result, found.technical) if result.front else self._remarks()
        kept = marks if result.front else self._advised()
        yield Table(
            "What other budgets buy" if "cost" in front.objective.axes else "The other designs",
            _steps(front, range(len(front.front)), is_selected=False),
            [*self._columns(front), Column("Remark", lambda step: ", ".join(marks.get(step.place, ())), "remark")],
            lead="" if result.front else "the best designs found in a limited search, so the same money may buy more",
            selection=_steps(front, _spread(front, kept), is_selected=True),
            parts=lambda step: Parts(new_links(step.design)),
            is_strong=lambda step: found.is_featured(step.design),
        )

    def _columns(self, front: Result) -> Iterator[Column]:
        axes, currency, amount = front.objective.axes, self.scenario.cost_unit, round_sum(front)
        yield Column("#", lambda step: cells.amount(step.place + 1), "number")
        network = self.scenario.network
        yield from money.cost_columns(self.scenario, lambda step: step.design, minor_parts=True)
        yield Column("Availability", lambda step: cells.availability(step.design), "number")
        label = self.found.downtime_label.capitalize()
        yield Column(label, lambda step: cells.downtime(step.design), "time", minor="reliability" not in axes)
        bandwidth = heading("Bandwidth", self.scenario.bandwidth_unit)
        yield Column(bandwidth, lambda step: cells.amount(step.design.bandwidth, figures.DOWN), "number")
        if "cost" in axes:
            bought = "bandwidth won" if "bandwidth" in axes else "downtime a year saved"
            meaning = f"Buys: {bought} {figures.for_each(amount, currency)}"

            def buys(step: _Step) -> Cell:
                note = f"{meaning} over {'the row above' if step.is_selected else 'the next cheaper design'}."
                cell = bought_for(amount, front, step.above, step.design)
                return replace(cell, note=cell.note or note)

            yield Column("Buys", buys, "number" if "bandwidth" in axes else "time")
        yield Column("Build" if front.before else "Links", _ids)
        yield Column("Cancel", lambda step: _id_list(cancellations(network, step.design.link_ids)))

    def _remarks(self) -> dict[int, list[str]]:
        """How each design stands to the limits that its search set aside."""
        remarks: dict[int, list[str]] = {}
        for place, (design, met) in enumerate(zip(self.found.others, self.found.others_met, strict=True)):
            remarks[place] = ["recommended"] if self.found.is_featured(design) else []
            if not (met["cost"] and met["upfront"]):
                remarks[place].append("over budget")
            if not (verdict := meets_targets(met)):
                remarks[place].append(_TARGET_REMARKS[verdict])
        return remarks

    def _advised(self) -> Iterator[int]:
        """The places of the recommendation and its neighbours, and of the designs that the advice names."""
        advice = " ".join(self.found.advice)
        for place, design in enumerate(self.found.others):
            if self.found.is_featured(design):
                yield from range(max(place - 1, 0), min(place + 2, len(self.found.others)))
            elif f"for {figures.price(design, self.scenario.cost_unit)} " in advice:
                yield place


def _steps(front: Result, places: Iterable[int], is_selected: bool) -> list[_Step]:
    steps: list[_Step] = []
    for place in places:
        design = front.front[place]
        steps.append(_Step(place, design, steps[-1].design if steps else design, is_selected))
    return steps


def _spread(result: Result, kept: Iterable[int]) -> Iterable[int]:
    """Some places of a long front, with both ends and those to be kept. They lie closer where the front is steep."""
    front = result.front
    if len(front) <= _SELECTED + 5:
        return range(len(front))
    whole = gain(result, front[0], front[-1]) or 1
    way = [place / (len(front) - 1) + gain(result, front[0], design) / whole for place, design in enumerate(front)]
    steps = (bisect_left(way, way[-1] * step / _SELECTED) for step in range(_SELECTED))
    return sorted({*kept, *steps, len(front) - 1})


def _ids(step: _Step) -> Cell:
    return _id_list(new_links(step.design), "nothing")


def _id_list(links: Iterable[Link], if_none: str = "") -> Cell:
    ids = [link.id for link in links]
    if len(text := " ".join(ids) or if_none) <= _WIDEST_IDS:
        return Cell(text)
    every = cells.names(ids)
    return Cell(counted(len(ids), "link"), whole=every.whole or every.text)
