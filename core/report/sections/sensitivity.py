"""How sure the plan is, if the failure rates are not quite those that were given."""

from collections.abc import Callable, Iterator, Sequence
from statistics import median_low
from typing import NamedTuple

from core.data.sensitivity import LinkChoice, Sensitivity
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.sections.section import Section
from core.report.tables import Cell, Column, Parts, Table
from core.report.words import ends, heading


class _Spread(NamedTuple):
    """A figure's value in each draw."""

    name: str
    values: Sequence[float]
    cell: Callable[[float], Cell]


class HowSure(Section):
    id = "sure"

    def tables(self) -> Iterator[Table]:
        if study := self.found.sensitivity:
            yield from (self._spreads(study), _choices(study))

    def _spreads(self, study: Sensitivity) -> Table:
        draws, label = study.draws, self.found.downtime_label
        is_estimated = any(draw.estimated for draw in draws)

        def downtime(unreliability: float) -> Cell:
            return Cell(cells.time_down(unreliability, is_estimated).text)  # A column holds times and money.

        best = [draw.best_unreliability for draw in draws if draw.best_unreliability is not None]
        costs = [draw.best_cost for draw in draws if draw.best_cost is not None]
        spreads = [
            _Spread(f"This plan's {label} a year", [draw.unreliability for draw in draws], downtime),
            _Spread("That of each draw's best plan", best, downtime),
            _Spread(heading("Its cost", self.scenario.cost_unit), costs, cells.cost),
        ]
        columns = [
            Column("Figure", lambda spread: spread.name),
            Column("Lowest", lambda spread: spread.cell(min(spread.values)), "number"),
            Column("Highest", lambda spread: spread.cell(max(spread.values)), "number"),
            Column("Median", lambda spread: spread.cell(median_low(spread.values)), "number"),
        ]
        same = sum(set(draw.best_link_ids or ()) == set(study.link_ids) for draw in draws)
        lead = f"it stays the best in {same:,} of {counted(len(draws), 'draw')} of the failure rates"
        return Table("How sure is the plan", [each for each in spreads if each.values], columns, lead, [*_notes(study)])


def _notes(study: Sensitivity) -> Iterator[Cell]:
    draws = study.draws
    if broken := sum(not draw.meets_limits for draw in draws):
        yield Cell(f"This plan does not keep to the limits in {counted(broken, 'draw')}.", tone="bad")
    if hopeless := sum(draw.best_link_ids is None for draw in draws):
        yield Cell(f"No plan that does was found in {counted(hopeless, 'draw')}.", tone="bad")
    if unproven := sum(not draw.is_proven for draw in draws):
        text = (
            f"The search was not finished in {counted(unproven, 'draw')}. It starts from this plan, and so favours it"
        )
        yield Cell(f"{text}; a longer time limit helps.", tone="doubt")
    if study.factor is None:
        how = "The links' rates vary as far as their tickets leave open. All other parts keep their figures"
    else:
        how = f"Each part fails up to {figures.exact(study.factor)} times more or less often, whatever the others do"
    yield Cell(f"{how} (seed {study.seed}).", tone="quiet")


def _choices(study: Sensitivity) -> Table:
    columns = [
        Column("Link", lambda choice: choice.link.id),
        Column("Between", lambda choice: ends(choice.link), "remark"),
        Column("Plan", _action, "remark"),
        Column("Chosen", lambda choice: cells.number(figures.percent(choice.share, figures.NEAREST)), "number"),
        Column("Verdict", _verdict, "remark"),
    ]
    close_calls = sum(choice.is_close_call for choice in study.choices)
    return Table(
        "Links that the draws choose",
        study.choices,
        columns,
        counted(close_calls, "close call") if close_calls else "no close call",
        selection=[choice for choice in study.choices if choice.in_plan or choice.is_close_call][:20],
        parts=lambda choice: Parts([choice.link]),
    )


def _action(choice: LinkChoice) -> str:
    if choice.link.existing:
        return "keep" if choice.in_plan else "cancel"
    return "build" if choice.in_plan else ""


def _verdict(choice: LinkChoice) -> Cell:
    if choice.is_close_call:
        return Cell("close call", tone="doubt")
    if choice.in_plan:
        return Cell("always" if choice.share == 1 else "almost always", tone="good")
    return Cell("seldom" if choice.share else "never", tone="quiet")
