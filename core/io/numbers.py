"""Numbers as people write them: 1.200,50 €, $1,200.50, 99,9 %, 1 200 km, 5e-3."""

import math
import re
from decimal import MIN_EMIN, Context, Decimal
from typing import NamedTuple

_LONGEST = 100
# For arithmetic on what was written. The default context keeps 28 digits, and so would round 30 nines to 1.
EXACT = Context(prec=2 * _LONGEST, Emin=MIN_EMIN)
_SPACERS = " \u00a0\u202f\u2009'’_"
_NUMBER = re.compile(
    rf"(?P<sign>[-+−]?)(?P<before>[^-+−0-9.,]*)(?P<inner_sign>[-+−]?)"
    rf"(?P<digits>[.,]?[0-9](?:[0-9.,{_SPACERS}]*[0-9])?)(?:[.,][-–]{{0,2}})?"
    r"(?P<exponent>[eE][-+]?[0-9]{1,4})?(?P<after>[^0-9]*)"
)
_PLAIN = re.compile(r"[0-9]+(?:\.[0-9]+)?")
_EITHER_WAY = re.compile(r"[1-9][0-9]{0,2}[.,][0-9]{3}")
# Threes, or twos and then a three as in India.
_GROUPED = re.compile(rf"[0-9]*|[1-9][0-9]{{0,2}}(?:[.,{_SPACERS}][0-9]{{3}})+|[1-9][0-9]?(?:,[0-9]{{2}})+,[0-9]{{3}}")
_OTHER_MARK = {".": ",", ",": "."}
MARKS = {"point": ".", "comma": ","}


class Written(NamedTuple):
    """A number whose decimal mark is still open. `unit` is whatever stands before and after it."""

    negative: bool
    digits: str
    exponent: str
    unit: str

    @property
    def is_ambiguous(self) -> bool:
        """True of 1,200 and 1.200, which are 1200 in one country and 1.2 in the next."""
        return not self.exponent and bool(_EITHER_WAY.fullmatch(self.digits))

    @property
    def mark(self) -> str | None:
        """The decimal mark that the digits show, taking a lone point or comma to be one."""
        last = max(self.digits.rfind("."), self.digits.rfind(","))
        if last < 0:
            return None
        mark = self.digits[last]
        return mark if self.digits.count(mark) == 1 else _OTHER_MARK[mark]

    def value(self, mark: str | None = None) -> Decimal | None:
        """Its value with this decimal mark, or with its own; None if the digits are then grouped wrongly."""
        if mark != "," and not self.negative and self.digits.replace(".", "", 1).isdigit():
            return Decimal(self.digits + self.exponent)  # Nearly every number is as plain as this.
        whole, _, fraction = self.digits.partition(mark or self.mark or ".")
        fraction = re.sub(f"[{_SPACERS}]", "", fraction)
        if not _GROUPED.fullmatch(whole) or (fraction and not fraction.isdigit()):
            return None
        value = Decimal(f"{re.sub('[^0-9]', '', whole) or 0}.{fraction}{self.exponent}")
        return value.copy_negate() if self.negative and value else value


def written(text: str) -> Written | None:
    """The parts of a number, or None if the text is not one."""
    if len(text) <= _LONGEST and _PLAIN.fullmatch(text):  # Nearly every number, and far quicker.
        return Written(False, text, "", "")
    found = _NUMBER.fullmatch(text.strip()) if len(text) <= _LONGEST else None
    if not found:
        return None
    negative = (found["sign"] or found["inner_sign"]) in ("-", "−")
    unit = found["before"].strip() + found["after"].strip()
    return Written(negative, found["digits"], found["exponent"] or "", unit)


def is_number(text: str) -> bool:
    """True of a number with no letters around it, so not of a name such as R1."""
    number = written(text)
    return number is not None and not any(map(str.isalpha, number.unit))


def nearest_float(value: Decimal) -> float:
    """The nearest float, but never 0 for what is not: a repair that takes no time means a link that cannot fail."""
    return float(value) or (math.copysign(math.ulp(0.0), value) if value else 0.0)


def compact(value: float) -> int | float:
    """17 for 17.0, so that whole numbers are written as such."""
    return int(value) if float(value).is_integer() and abs(value) < 1e15 else float(value)
