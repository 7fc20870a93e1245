"""Figures as cells: the text that `figures` gives, with the number and its format for a workbook."""

import re
from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.data.demand import Service
from core.data.parts import Link
from core.data.result import Design, Status
from core.data.units import SECONDS_A_MINUTE, SECONDS_A_YEAR
from core.io import figures
from core.report.tables import STATUS_TONES, Cell
from core.report.words import listed

_LEAST_SAVING = 0.001
_LONGEST_CELL = 32_000  # A spreadsheet holds little more.
_QUALIFIER = re.compile("(~ up to |~ at least |~)?>?")


def number(text: str, value: Decimal | None = None) -> Cell:
    """A rounded figure, in a format that shows all of its digits. Without a `value`, the text is that number."""
    qualifier = found[0] if (found := _QUALIFIER.match(text)) else ""
    is_percent = text.endswith("%")
    if value is None:
        value = Decimal(text.removeprefix(qualifier).rstrip("%").replace(",", ""))
    decimals = -int(value.normalize().as_tuple().exponent)
    pattern = "0.00E+00" if decimals > 14 else f"#,##0.{'0' * decimals}" if decimals > 0 else "#,##0"
    if qualifier:
        pattern = f'"{qualifier}"{pattern}'
    return Cell(text, float(value / 100), f"{pattern}%") if is_percent else Cell(text, float(value), pattern)


def amount(value: float | None, rounding: str = figures.NEAREST) -> Cell:
    return Cell() if value is None else number(figures.amount(value, rounding))


def cost(value: float, links: Iterable[Link] = ()) -> Cell:
    """A cost that includes these links, whose prices may be estimated."""
    return number(figures.marked_cost(value, links))


def total_cost(design: Design) -> Cell:
    """Its cost with the worth of its downtime, which is no price, and so has no cents."""
    if design.total_cost is None:
        return Cell()
    is_estimate = design.interval is not None or any(link.has_estimated_price for link in design.links)
    digits = min(max(len(f"{abs(design.total_cost):.0f}"), 4), 9)
    return number(figures.marked(figures.number(design.total_cost, digits, figures.UP), is_estimate))


def time(seconds: float, rounding: str = figures.UP, estimated: bool = False) -> Cell:
    sign = "-" if seconds < 0 else ""
    return _in_minutes(figures.marked(sign + figures.duration(abs(seconds), rounding), estimated), seconds, rounding)


def time_down(unreliability: float, estimated: bool = False) -> Cell:
    return _in_minutes(figures.marked(figures.downtime(unreliability), estimated), unreliability * SECONDS_A_YEAR)


def downtime(of: Design | Service) -> Cell:
    return _in_minutes(figures.downtime_of(of), figures.failure_of(of) * SECONDS_A_YEAR)


def _in_minutes(text: str, seconds: float, rounding: str = figures.UP) -> Cell:
    return number(text, figures.rounded(seconds / SECONDS_A_MINUTE, 4, rounding))


def availability(of: Design | Service) -> Cell:
    return number(figures.availability_of(of))


def saving(before: Design | Service, after: Design | Service) -> Cell:
    """The share of the downtime that is saved. It is blank where next to none is, or where estimates cannot tell."""
    was, now = before.unreliability, figures.failure_of(after)
    if figures.is_rough(before) or now >= was * (1 - _LEAST_SAVING):
        return Cell()
    if figures.least_unreliability(before) <= figures.most_unreliability(after):
        return Cell()
    return number(figures.marked(figures.saving(was, now), bool(before.interval or after.interval)))


def names(all_names: Sequence[str], most: int = 6) -> Cell:
    text, whole = listed(all_names, most), ", ".join(all_names)
    if len(whole) > _LONGEST_CELL:
        whole = listed(all_names, _LONGEST_CELL // (max(map(len, all_names)) + 2))
    return Cell(text, whole=whole if whole != text else "")


def status(word: str, text: str = "") -> Cell:
    """A run's status, or "error", in its tone. A `text` takes the place of the word."""
    return Cell(text or word, tone="bad" if word == "error" else STATUS_TONES[Status(word)])
