"""The numbers in a table's columns, with their decimal marks and units settled."""

import re
import unicodedata
from collections.abc import Iterator, Mapping
from decimal import Decimal

from core.data.fields import Field
from core.data.network import LARGEST_AMOUNT
from core.data.quantities import as_written
from core.data.units import DEGREES_EAST, DEGREES_NORTH, GIGABITS, MONEY
from core.io.draft import Options, Report
from core.io.numbers import EXACT, MARKS, Written, written
from core.io.readers.headings import Match, parse_heading, role_of
from core.io.readers.table import Cell, Column, Table

BLANKS = {"", "-", "--", "–", "—", "?", "na", "n/a", "n.a.", "#n/a", "nan", "null", "none", "unknown", "tbd", "tbc"}
_CURRENCY = re.compile(r"[A-Z]{3}|(?:US|[ACRS]|AU|CA|NZ|HK)\$|(?i:euros?|eur|usd|gbp|kr\.?|zł|kč|fr\.?|ft|rs\.?|円|元)")
_LARGEST = Decimal(repr(LARGEST_AMOUNT))
Numbers = dict[int, Decimal]


def read_numbers(table: Table, columns: Mapping[Field, Column], options: Options, report: Report) -> dict[str, Numbers]:
    """The values of each field by row, in the field's own unit.

    A cell with a fault is reported and counts as 1, so that it is not also reported as missing.
    """
    readers = [_ColumnReader(field, column, table, report) for field, column in columns.items()]
    marks = {mark for reader in readers for mark in reader.marks}
    return {reader.role: reader.numbers(marks, MARKS.get(options.decimal or "")) for reader in readers}


class _ColumnReader:
    def __init__(self, field: Field, column: Column, table: Table, report: Report) -> None:
        self.field, self.role, self.column, self.table, self.report = field, field.name, column, table, report
        self.may_be_thousands = field.kind != "probability" and field.unit not in (DEGREES_NORTH, DEGREES_EAST)
        self.unit = parse_heading(column.heading).unit
        self.cells = {
            index: written(cell) or cell if isinstance(cell, str) else cell
            for index, cell in column.cells.items()
            if not (isinstance(cell, str) and cell.lower() in BLANKS)
        }
        self.texts = {index: cell for index, cell in self.cells.items() if isinstance(cell, Written)}
        self.marks = set[str]()
        for number in self.texts.values():
            if (
                (mark := number.mark)
                and mark not in self.marks
                and not self._is_open(number)
                and number.value() is not None
            ):
                self.marks.add(mark)
        self.faulty: Numbers = {}

    def numbers(self, table_marks: set[str], stated_mark: str | None) -> Numbers:
        mark = stated_mark or self._mark(table_marks)
        values = {}
        for index, cell in self.cells.items():
            if (value := self._value(cell, mark, is_stated=bool(stated_mark))) is None:
                self._fault(index, "it must be a number" + (" with that decimal mark" if stated_mark else ""))
            else:
                values[index] = value
        for index, scale in self._scales(values):
            if scale is None:
                self._fault(index, f"it must be a number, with no unit or a usual one for {self.role}")
            elif scale != 1:
                values[index] = EXACT.multiply(values[index], as_written(scale))
        self._check_range(values)
        return values | self.faulty

    def _is_open(self, number: Written) -> bool:
        return self.may_be_thousands and number.is_ambiguous and not self._is_programmed(number)

    def _is_programmed(self, number: Written) -> bool:
        """Whether a program wrote the number.

        In a graph format a point is the decimal mark, whatever the user's sheets have.
        """
        return not self.table.is_sheet and "," not in number.digits

    def _mark(self, table_marks: set[str]) -> str:
        """The mark for numbers such as 1,200: the one that the column shows elsewhere, or else the table."""
        marks = self.marks or table_marks
        undecided = next((index for index, number in self.texts.items() if self._is_open(number)), None)
        if undecided is None or len(marks) == 1:
            return next(iter(marks), ".")
        has_comma = any(number.mark == "," for number in self.texts.values())
        if marks or has_comma or self.table.prefers_comma:
            self._fault(undecided, "that may be thousands or decimals; set --decimal point or --decimal comma")
        else:
            digits = self.texts[undecided].digits
            self.report.notes.append(f"took the point in {digits} for a decimal mark (--decimal comma)")
        return "."

    def _value(self, cell: Cell | Written, mark: str, is_stated: bool) -> Decimal | None:
        if isinstance(cell, Written):
            is_bound = self.may_be_thousands and (is_stated or cell.is_ambiguous)
            return cell.value(mark if is_bound and not self._is_programmed(cell) else None)
        if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal):
            return None
        value = as_written(cell) if isinstance(cell, float) else Decimal(cell)
        return value if value.is_finite() else None

    def _scales(self, values: Numbers) -> Iterator[tuple[int, float | None]]:
        """What each value is multiplied by; None for a unit that does not belong."""
        units = {index: self.texts[index].unit if index in self.texts else "" for index in values}
        if self.field.kind == "probability":
            bare = self._bare_scale([value for index, value in values.items() if not units[index]])
            scales: Mapping[str, float] = {"": bare, "%": 0.01}
        elif self.field.unit is MONEY:
            scales = self._currencies(units)
        elif self.field.unit is GIGABITS:
            scales = self._bandwidth_scales({_plain(unit) or self.unit for unit in units.values()})
        elif self.field.kind == "signed":
            scales = {"": 1, **self.field.unit.scales}
        else:
            taken, known = self.field.unit
            scales = {"": known.get(self.unit, 1), **known}
            if self.unit and self.unit not in known:
                self.report.notes.append(f"the unit of {self.column.heading!r} is unknown: took it for {taken}")
        return ((index, scales.get(_plain(unit))) for index, unit in units.items())

    def _bare_scale(self, values: list[Decimal]) -> float:
        """Whether probabilities without a sign are percentages."""
        heading, is_reliability = self.column.heading, self.role == "reliability"
        if values and is_reliability and self.unit == "%" and max(values) <= 1:
            self.report.notes.append(f"took {heading!r} for fractions, as none is above 1")
            return 1
        if values and is_reliability and self.unit != "%" and min(values) >= 50 and max(values) <= 100:
            self.report.notes.append(f"took {heading!r} for percentages")
            return 0.01
        return 0.01 if self.unit == "%" else 1

    def _currencies(self, units: Mapping[int, str]) -> dict[str, float]:
        symbols = {"eur": "€", "euro": "€", "euros": "€", "usd": "$", "us$": "$", "gbp": "£"}
        signs = {unit: index for index, unit in units.items() if _is_currency(unit)}
        if len({symbols.get(unit.lower(), unit.lower()) for unit in signs}) > 1:
            self._fault(max(signs.values()), f"the column mixes {' and '.join(list(signs)[:3])}; use one currency")
        return dict.fromkeys(["", *map(_plain, signs)], 1)

    def _bandwidth_scales(self, units: set[str]) -> Mapping[str, float]:
        """Bandwidth keeps the file's unit, unless it has several or counts single bits as the Topology Zoo does."""
        is_raw, known = self.column.heading == "LinkSpeedRaw", GIGABITS.scales
        if not is_raw and len({known[unit] for unit in units if unit in known}) <= 1:
            return dict.fromkeys(["", *known], 1)
        self.report.notes.append("bandwidths are in Gbit/s")
        return {"": 1e-9 if is_raw else known.get(self.unit, 1), **known}

    def _check_range(self, values: Numbers) -> None:
        least = -_LARGEST if self.field.kind == "signed" else 0
        most = 1 if self.field.kind == "probability" else _LARGEST
        rule = "it must be from 0 to 1, or a percentage such as 99.9%" if most == 1 else ""
        for index, value in values.items():
            if not least <= value <= most:
                self._fault(index, rule or ("it is too large" if value.copy_abs() > most else "it must be 0 or more"))

    def _fault(self, index: int, why: str) -> None:
        if index not in self.faulty:
            self.faulty[index] = Decimal(1)
            cell = str(self.column.cells[index])[:60]
            if (found := role_of(self.column.heading)) and found[0] == self.role and found[1] is not Match.WHOLE:
                why += f" (if the column is not the {self.role}, set --columns {self.role}=)"
            self.report.faults.append(f"{self.table.places[index]}: {self.column.heading} is {cell!r}; {why}")


def _plain(unit: str) -> str:
    return unit.lower().replace(" ", "")


def _is_currency(unit: str) -> bool:
    return bool(_CURRENCY.fullmatch(unit)) or (len(unit) == 1 and unicodedata.category(unit) == "Sc")
