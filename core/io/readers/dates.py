"""Dates in a table, with or without a time of day."""

import re
from collections.abc import Sequence
from datetime import UTC, datetime

from core.io.draft import Report
from core.io.readers.table import Column, Table, text_of
from core.io.readers.values import BLANKS

_NO_DATE = BLANKS | {"open", "ongoing"}
_DATE = re.compile(
    r"(?i)(\d{1,4})([-./])(\d{1,2})\2(\d{1,4}),?(?:[ t]+(\d{1,2}):(\d\d)(?::(\d\d))?(?:\.\d+)? ?([ap]m)?)?"
)
_MONTHS = ("jan", "feb", "mar", "apr", "may", "jun", "jul", "aug", "sep", "oct", "nov", "dec")
_DAY_MONTH = re.compile(r"(?i)(?P<day>\d{1,2})[-. ]+(?P<month>[a-z]{3,9})[-., ]+(?P<year>\d{4}|\d\d)\b")
_MONTH_DAY = re.compile(r"(?i)(?P<month>[a-z]{3,9})\.? (?P<day>\d{1,2}),? (?P<year>\d{4})")
_REMEDY = "write it as 2025-03-17 14:30"


def read_dates(table: Table, columns: Sequence[Column], report: Report) -> list[dict[int, datetime]]:
    """Each column's dates by row. Whether the day or the month comes first must show in some date, or in its dots."""
    texts = [
        {
            index: _year_first(text)
            for index, cell in column.cells.items()
            if (text := text_of(cell)).lower() not in _NO_DATE
        }
        for column in columns
    ]
    matches = [(index, _DATE.fullmatch(text)) for own in texts for index, text in own.items()]
    short = [(index, found) for index, found in matches if found and len(found[1]) < 3]
    is_day_first = any(int(found[1]) > 12 or found[2] == "." for _, found in short)
    if short and not is_day_first and all(int(found[3]) <= 12 for _, found in short):
        index, found = short[0]
        report.faults.append(f"{table.places[index]}: in {found[0]!r} the day or the month may come first; {_REMEDY}")
        return [{} for _ in columns]
    dates: list[dict[int, datetime]] = [{} for _ in columns]
    for column, own, read in zip(columns, texts, dates, strict=True):
        for index, text in own.items():
            try:
                read[index] = _date(text, is_day_first)
            except (ValueError, OverflowError):
                report.faults.append(f"{table.places[index]}: {column.heading} is {text[:60]!r}; {_REMEDY}")
    return dates


def _year_first(text: str) -> str:
    """A date that names its month, in numbers."""
    found = _DAY_MONTH.match(text) or _MONTH_DAY.match(text)
    if not found or (month := found["month"][:3].lower()) not in _MONTHS:
        return text
    return f"{_year(found['year'])}-{_MONTHS.index(month) + 1:02}-{int(found['day']):02}{text[found.end() :]}"


def _year(digits: str) -> int:
    return int(digits) + (2000 if len(digits) <= 2 else 0)


def _date(text: str, is_day_first: bool) -> datetime:
    if not (found := _DATE.fullmatch(text)):
        if text.isdecimal() and len(text) != len("20250317"):
            raise ValueError(text)
        moment = datetime.fromisoformat(text.removesuffix(" UTC"))
        return moment.astimezone(UTC).replace(tzinfo=None) if moment.tzinfo else moment
    first, _, second, third = found.groups()[:4]
    if len(first) > 2:
        year, month, day = first, second, third
    else:
        year, month, day = (third, second, first) if is_day_first else (third, first, second)
    hour, minute, seconds = (int(digits or 0) for digits in found.groups()[4:7])
    if found[8]:
        hour = hour % 12 + (12 if found[8].lower() == "pm" else 0)
    return datetime(_year(year), int(month), int(day), hour, minute, seconds)
