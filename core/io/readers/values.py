"""The numbers in a table's columns, with their decimal marks and units settled."""

from collections.abc import Container, Mapping
from decimal import Decimal

from core.data.fields import Field
from core.data.parts import LARGEST_AMOUNT
from core.data.quantities import as_written
from core.data.units import DEGREES_EAST, DEGREES_NORTH, KM, MONEY
from core.io.draft import Options, Report
from core.io.money import MoneyUnit, money_unit, unit_in_heading
from core.io.numbers import EXACT, MARKS, Written, written
from core.io.placeholders import PLACEHOLDERS
from core.io.readers.angles import sexagesimal
from core.io.readers.headings import Match, role_of, without_period
from core.io.readers.scaling import Scaling
from core.io.readers.table import Cell, Column, Shown, Table, text_of

BLANKS = PLACEHOLDERS | {"poa", "on request", "no quote"}
_LARGEST = Decimal(repr(LARGEST_AMOUNT))
_SET_DECIMAL = "that may be thousands or decimals; set --decimal point or --decimal comma"


def is_amount_or_blank(cell: Cell, blanks: Container[str] = BLANKS) -> bool:
    text = text_of(cell)
    return text.lower() in blanks or (bool(written(text)) and not text[0].isalpha())


class Numbers(dict[int, Decimal]):
    """The values of a column by row."""

    bare: frozenset[int] = frozenset()  # The rows whose unit nothing names.
    gigabits: float | None = None  # In one unit of a bandwidth, if the file names it.
    money: MoneyUnit | None = None  # Likewise, of a price.


def read_numbers(table: Table, columns: Mapping[Field, Column], options: Options, report: Report) -> dict[str, Numbers]:
    """The values of each field by row, in the field's own unit.

    A cell with a fault is reported and counts as 1, so that it is not also reported as missing.
    """
    readers = [_ColumnReader(field, column, table, report) for field, column in columns.items()]
    marks = {mark for reader in readers for mark in reader.marks}
    return {reader.role: reader.numbers(marks, options) for reader in readers}


class _ColumnReader:
    def __init__(self, field: Field, column: Column, table: Table, report: Report) -> None:
        self.field, self.role, self.column, self.table, self.report = field, field.name, column, table, report
        self.is_angle = field.unit in (DEGREES_NORTH, DEGREES_EAST)
        self.may_be_thousands = field.kind != "probability" and not self.is_angle
        self.faulty: dict[int, Decimal] = {}
        self.cells = {
            index: self._parsed(index, cell)
            for index, cell in column.cells.items()
            if not (type(cell) is str and cell.lower() in BLANKS)
            if not (isinstance(cell, Shown) and not cell.is_error and cell.lower() in BLANKS)
        }
        self.texts = {index: cell for index, cell in self.cells.items() if isinstance(cell, Written)}
        self.open = {index: number for index, number in self.texts.items() if self._is_open(number)}
        self.marks = set[str]()
        for index, number in self.texts.items():
            is_typed = index not in self.open and not number.digits.isdigit()
            if is_typed and (mark := number.mark) and mark not in self.marks and number.value() is not None:
                self.marks.add(mark)

    def _parsed(self, index: int, cell: Cell) -> Cell | Written:
        if not isinstance(cell, str):
            return cell
        if isinstance(cell, Shown):
            if cell.is_merged and self.field.unit in (MONEY, KM) and self.field.kind == "amount":
                why = f"the cell is merged over several links, so it may be the {self.role} of each or of all together"
                self._fault(index, f"{why}; give each link its own")
            if cell.is_error:
                self._fault(index, "the formula has no true value; mend it, or open the workbook and save it again")
            if cell.number:
                return cell.number
        if self.is_angle and (angle := sexagesimal(cell)):
            return Written(angle[0] < 0, f"{abs(angle[0]).scaleb(9):.0f}", "e-9", angle[1])
        return written(cell) or cell

    def numbers(self, table_marks: set[str], options: Options) -> Numbers:
        stated_mark = MARKS.get(options.decimal or "")
        mark = stated_mark or self._mark(table_marks)
        values = Numbers()
        for index, cell in self.cells.items():
            if (value := self._value(cell, mark, is_stated=bool(stated_mark))) is None:
                self._fault(index, "it must be a number" + (" with that decimal mark" if stated_mark else ""))
            else:
                values[index] = value
        if values:
            self._scale(values, options)
        self._check_range(values)
        values.update(self.faulty)
        return values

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
        mark = next(iter(marks)) if len(marks) == 1 else "."
        if not self.open:
            return mark
        first = next(iter(self.open))
        if not self.marks and self.field.unit is MONEY and self._look_like_thousands(mark):
            self._fault(first, _SET_DECIMAL)
        elif len(marks) != 1:
            if marks or any(number.mark == "," for number in self.texts.values()) or self.table.prefers_comma:
                self._fault(first, _SET_DECIMAL)
            else:
                self.report.assume(f"took the point in {self.open[first].digits} for a decimal mark (--decimal comma)")
        elif not self.marks and self._is_padded(mark):
            self.report.assume(f"took the mark in {self.open[first].digits} for a decimal one (--decimal)")
        return mark

    def _is_padded(self, mark: str) -> bool:
        """Whether 1.200 would be 1.2 beside a whole 400. Whoever pads the one with zeros would pad the other."""
        is_padded = any(number.mark == mark and number.digits.endswith("0") for number in self.open.values())
        return is_padded and any(number.digits.isdigit() and not number.exponent for number in self.texts.values())

    def _look_like_thousands(self, mark: str) -> bool:
        """Whether prices would have three decimals with this mark, which 450.000 € surely has not."""
        numbers = {index: number for index, number in self.open.items() if number.mark == mark}
        units = [money_unit(self._unit(index)) for index in numbers]
        head = unit_in_heading(without_period(self.column.heading))
        if not numbers or head.multiple > 1 or any(unit and unit.multiple > 1 for unit in units):
            return self._is_padded(mark)
        is_round = all(number.digits.endswith("00") for number in numbers.values())
        is_large = any(len(number.digits) > 5 for number in numbers.values())
        return bool(head.currency) or any(unit and unit.currency for unit in units) or (is_round and is_large)

    def _value(self, cell: Cell | Written, mark: str, is_stated: bool) -> Decimal | None:
        if isinstance(cell, Written):
            is_bound = self.may_be_thousands and (is_stated or (bool(self.open) and cell.is_ambiguous))
            return cell.value(mark if is_bound and not self._is_programmed(cell) else None)
        if isinstance(cell, bool) or not isinstance(cell, int | float | Decimal):
            return None
        value = as_written(cell) if isinstance(cell, float) else Decimal(cell)
        return value if value.is_finite() else None

    def _unit(self, index: int) -> str:
        return (self.texts[index].unit if index in self.texts else "") or self.column.units.get(index, "")

    def _scale(self, values: Numbers, options: Options) -> None:
        units = {index: self._unit(index) for index in values}
        bare = [index for index, unit in units.items() if not unit]
        last = max(values)
        scaling = Scaling(self.field, self.column.heading, options, self.report, lambda why: self._fault(last, why))
        scales = scaling.scales(dict.fromkeys(units.values()), [values[index] for index in bare])
        exact = {unit: as_written(scale) for unit, scale in scales.items() if scale is not None and scale != 1}
        for index, unit in units.items():
            if unit in exact:
                values[index] = EXACT.multiply(values[index], exact[unit])
            elif scales[unit] is None:
                self._fault(index, f"it must be a number, with no unit or a usual one for {self.role}", unit)
        values.gigabits, values.money = scaling.gigabits, scaling.money
        if self.field.unit is KM and scaling.unit not in KM.scales and not options.length_unit:
            values.bare = frozenset(bare)

    def _check_range(self, values: Numbers) -> None:
        least = -_LARGEST if self.field.kind == "signed" else 0
        most = 1 if self.field.kind == "probability" else _LARGEST
        rule = "it must be from 0 to 1, or a percentage such as 99.9%" if most == 1 else ""
        for index, value in values.items():
            if not least <= value <= most:
                self._fault(index, rule or ("it is too large" if value.copy_abs() > most else "it must be 0 or more"))

    def _fault(self, index: int, why: str, unit: str = "") -> None:
        if index not in self.faulty:
            self.faulty[index] = Decimal(1)
            cell = self.column.cells[index]
            is_unseen = isinstance(cell, Shown) or unit == self.column.units.get(index)
            cell = f"{cell} {unit if is_unseen and unit not in str(cell) else ''}".strip()[:60]
            if (found := role_of(self.column.heading)) and found[0] == self.role and found[1] is not Match.WHOLE:
                why += f" (if the column is not the {self.role}, set --columns {self.role}=)"
            self.report.faults.append(f"{self.table.places[index]}: {self.column.heading} is {cell!r}; {why}")
