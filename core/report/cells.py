"""Figures as cells, with the page's text and the workbook's number. Both are rounded as `figures` rounds."""

import sys
from collections.abc import Iterable, Sequence
from decimal import Decimal

from core.data.demand import Service
from core.data.parts import Link
from core.data.quantities import SECONDS_A_YEAR
from core.data.result import Design
from core.io import figures
from core.report.tables import Cell

_LEAST_SAVING = 0.001
_LONGEST_CELL = 32_000  # A spreadsheet holds little more.


def number(value: float | Decimal, text: str, estimated: bool = False, percent: bool = False) -> Cell:
    """A number that is already rounded, in a format that shows all of its digits."""
    written = Decimal(str(value)).normalize()
    decimals = max(0, -int(written.as_tuple().exponent) - 2 * percent)
    pattern = "0.00E+00" if decimals > 14 else "#,##0" + "." * bool(decimals) + "0" * decimals
    return Cell("~" * estimated + text, float(value), '"~"' * estimated + pattern + "%" * percent)


def amount(value: float | None, rounding: str = figures.NEAREST, estimated: bool = False) -> Cell:
    if value is None:
        return Cell()
    text = figures.amount(value, rounding)
    written = Decimal(text.replace(",", ""))
    return number(written, text if "e" in text else f"{written:,f}", estimated)


def cost(value: float, links: Iterable[Link] = (), cents: bool = False) -> Cell:
    """Cents come in pairs. With `cents` a round amount has them too, to line up with others."""
    cell = amount(value, figures.UP, any(link.has_estimated_price for link in links))
    decimals = len(cell.text.partition(".")[2])
    padding = "" if "e" in cell.text else "0" if decimals == 1 else ".00" * (cents and not decimals)
    return Cell(cell.text + padding, cell.value, cell.format + padding)


def has_cents(values: Iterable[float]) -> bool:
    return any(value % 1 for value in values)


def money(value: float, currency: str, links: Iterable[Link] = ()) -> str:
    return f"{cost(value, links).text} {currency}".rstrip()


def for_money(value: float, currency: str, links: Iterable[Link] = ()) -> str:
    """A price for a sentence, where a bare number would not read as money."""
    if not value:
        return "at no cost"
    return f"{'for' if currency else 'at a cost of'} {money(value, currency, links)}"


def time(seconds: float, rounding: str = figures.UP, estimated: bool = False) -> Cell:
    text = figures.duration(abs(seconds), rounding) if seconds else "0"
    if seconds > SECONDS_A_YEAR * 365 / 365.25 and rounding == figures.UP:
        text = "all year"
    elif 0 < seconds < 1e-3:
        text = "under 1 ms"
    return number(figures.rounded(seconds / 60, 4, rounding), "-" * (seconds < 0) + text, estimated)


def is_rough(of: Design | Service) -> bool:
    """Whether an estimate may be off by more than its own size. It is then given as the worst that it can be."""
    return of.interval is not None and (of.interval[1] > 2 * of.unreliability or not of.unreliability)


def failure_of(of: Design | Service) -> float:
    """The unreliability to show. That of an estimate is never 0, which would call it certain."""
    return max(of.interval[1], sys.float_info.min) if of.interval and is_rough(of) else of.unreliability


def downtime(of: Design | Service) -> Cell:
    if is_rough(of):
        return _qualified("up to ", time(failure_of(of) * SECONDS_A_YEAR))
    return time(of.downtime, estimated=of.interval is not None)


def availability(of: Design | Service) -> Cell:
    if is_rough(of):
        return _qualified("at least ", share_up(failure_of(of)))
    text = figures.availability(of) if isinstance(of, Design) else figures.percent_up(of.unreliability)
    return _percent(text, of.interval is not None)


def share_up(unreliability: float) -> Cell:
    """The share of the time that something works."""
    return _percent(figures.percent_up(unreliability))


def _percent(text: str, estimated: bool = False) -> Cell:
    cell = number(Decimal(text.strip(">%")) / 100, text.lstrip(">"), estimated, percent=True)
    return _qualified(">", cell) if text.startswith(">") else cell


def saving(before: Design | Service, after: Design | Service) -> Cell:
    """The share of the downtime that is saved. It is blank where next to none is, or where estimates cannot tell."""
    was, now = before.unreliability, failure_of(after)
    if is_rough(before) or now >= was * (1 - _LEAST_SAVING):
        return Cell()
    if before.interval and before.interval[0] <= (after.interval[1] if after.interval else now):
        return Cell()
    return _percent(figures.saving(was, now), bool(before.interval or after.interval))


def _qualified(words: str, cell: Cell) -> Cell:
    return Cell(words + cell.text, cell.value, f'"{words}"{cell.format}')


def listed(names: Sequence[str], most: int = 6) -> str:
    if len(names) <= most + 1:
        return ", ".join(names)
    return f"{', '.join(names[:most])} and {len(names) - most:,} more"


def names(all_names: Sequence[str], most: int = 6) -> Cell:
    text, whole = listed(all_names, most), ", ".join(all_names)
    if len(whole) > _LONGEST_CELL:
        whole = listed(all_names, _LONGEST_CELL // (max(map(len, all_names)) + 2))
    return Cell(text, whole=whole if whole != text else "")


def ends(link: Link) -> str:
    return f"{link.source} – {link.target}"


def sentence(text: str) -> str:
    """A note as a sentence. Its first word stays as it is if it is a key, such as max_cost."""
    start = text[:1].upper() if text.split(" ")[0].isalpha() else text[:1]
    return start + text[1:] + "." * (not text.endswith((".", "?", "!")))


def in_currency(heading: str, currency: str) -> str:
    return f"{heading} ({currency})" if currency else heading
