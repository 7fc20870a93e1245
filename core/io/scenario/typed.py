"""Values as people type them in flags, scenarios and the app. Each parser raises a ValueError that gives the remedy."""

import math
import re
import unicodedata
from collections.abc import Iterable, Mapping
from decimal import Decimal
from numbers import Integral, Real
from os import PathLike

from core.data.parts import LARGEST_AMOUNT
from core.data.quantities import as_written, complement
from core.data.units import GIGABITS, MONEY, MONEY_PER_KM, PLAIN, SECONDS, SECONDS_A_YEAR, Unit
from core.io.money import Money, money_unit
from core.io.names import plain_spaces, split_names
from core.io.numbers import EXACT, Written, nearest_float, written

_SWITCH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)
_THOUSANDS_MARKS = {"€": ".", "$": ",", "£": ","}
_A_YEAR = re.compile(r"(?i)\s{0,3}(?:/|per |a )\s{0,3}(?:y|yr|year)$")
_EITHER_WAY = "may mark thousands or decimals"


def _exact(value: object, percent: bool = False) -> Decimal:
    """A number with all the digits that it was given."""
    if isinstance(value, str) and (number := written(value)) and number.unit in ("", "%" if percent else ""):
        if number.is_ambiguous and number.mark == "," and not percent:
            raise ValueError(f"a comma {_EITHER_WAY}; leave it out, or write a point")
        value = exact.scaleb(-2, EXACT) if (exact := number.value()) is not None and number.unit else exact
    if isinstance(value, bool) or not isinstance(value, float | int | Decimal | Real):
        raise ValueError("it must be a number")
    if (isinstance(value, int) and value.bit_length() > 1000) or not math.fabs(value) <= LARGEST_AMOUNT:
        raise ValueError(f"it must be a finite number, at most {LARGEST_AMOUNT:g}")
    return value if isinstance(value, Decimal) else as_written(float(value))


def number(value: object) -> float:
    return nearest_float(_exact(value))


def amount(value: object, unit: Unit = PLAIN) -> float:
    """A number of 0 or more, in `unit` or with another unit of its kind."""
    if (size := signed_amount(value, unit)) < 0:
        raise ValueError("it must be 0 or more")
    return size


def amounts(value: object, unit: Unit) -> tuple[float, ...]:
    """A list, or text that parts them by commas or semicolons."""
    if isinstance(value, str):
        if ";" not in value and re.search(r"[0-9],0[0-9]{2}\b", value):
            raise ValueError("a comma may mark thousands or part the amounts; write them as 100k,250k")
        value = [part.strip() for part in value.split(";" if ";" in value else ",")] if value.strip() else []
    if isinstance(value, Real):
        value = [value]
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise ValueError("it must be a list, such as [100000, 250000]")
    return tuple(float(amount(each, unit)) for each in value)


def signed_amount(value: object, unit: Unit) -> float:
    parts = written(value.removesuffix("/km") if unit is MONEY_PER_KM else value) if isinstance(value, str) else None
    if isinstance(value, Money):
        size: float = value
    elif parts and parts.unit and unit in (MONEY, MONEY_PER_KM):
        size = _money(parts)
    elif parts and parts.unit and unit.scales and unit is not GIGABITS:  # Bandwidth is in the file's own unit.
        if parts.unit.lower() not in unit.scales:
            raise ValueError(f"it must be a number of {unit.name}, or have a usual unit")
        size = _scaled(parts, unit.scales[parts.unit.lower()])
    else:
        size = number(value)
    return size


def _scaled(parts: Written, scale: float) -> float:
    digits = ("-" if parts.negative else "") + parts.digits + parts.exponent
    return number(EXACT.multiply(_exact(digits), as_written(scale)))


def _money(parts: Written) -> Money:
    if not (unit := money_unit(parts.unit)):
        raise ValueError("it must be a number, such as 2500, 5k, 2M or 2.000.000 €")
    if parts.is_ambiguous and unit.multiple == 1:  # No price has three decimals, but only custom tells the mark.
        if _THOUSANDS_MARKS.get(unit.currency) != parts.mark:
            raise ValueError(f"its {parts.mark!r} {_EITHER_WAY}; leave it out")
        parts = parts._replace(digits=re.sub("[.,]", "", parts.digits))
    money = Money(_scaled(parts, unit.multiple))
    money.currency = unit.currency
    return money


def exact_probability(value: object) -> Decimal:
    probability = _exact(value, percent=True)
    if 1 < float(probability) <= 100 and "%" not in str(value):
        raise ValueError(f'it must be from 0 to 1; for a percentage, write "{probability.normalize(EXACT):f}%"')
    if not 0 <= float(probability) <= 1:
        raise ValueError('it must be from 0 to 1, or a percentage such as "99.9%"')
    return min(max(probability, Decimal(0)), Decimal(1))


def probability(value: object) -> float:
    return float(exact_probability(value))


def is_downtime(value: object) -> bool:
    parts = written(_A_YEAR.sub("", value.strip())) if isinstance(value, str) else None
    return parts is not None and parts.unit.lower() in SECONDS.scales


def floor_of_downtime(value: object) -> float:
    """The reliability at which a year has this much downtime."""
    if not is_downtime(value):
        raise ValueError('it must be a time a year with its unit, such as "1h", "5 min" or "30s"')
    share = amount(_A_YEAR.sub("", str(value).strip()), SECONDS) / SECONDS_A_YEAR
    if share > 1 or 0 < share < 1e-13:
        raise ValueError("it must be at most a year, and 0 or at least 0.00001 s")
    # Rounded so that a design with exactly this downtime is within the limit.
    return 1 - share if complement(1 - share) >= share else math.nextafter(1 - share, 0)


def integer(value: object) -> int:
    if isinstance(value, str) and value.strip().isdecimal() and len(value) < 30:
        return int(value)
    parts = written(value) if isinstance(value, str) else None
    multiple = {"k": 1e3, "K": 1e3, "M": 1e6}.get(parts.unit) if parts else None
    if not (size := _scaled(parts, multiple) if parts and multiple else number(value)).is_integer():
        raise ValueError("it must be a whole number")
    return int(value) if isinstance(value, Integral) else int(size)


def count(value: object) -> int | str:
    word = str(value).strip().lower().removesuffix(".0")
    if word != "all" and not (word.isdecimal() and len(word) < 30):
        raise ValueError('it must be a whole number from 0 up, or "all"')
    return word if word == "all" else int(word)


def switch(value: object) -> bool:
    if (word := str(value).strip().lower()) not in _SWITCH:
        raise ValueError("it must be true or false")
    return _SWITCH[word]


def text(value: object) -> str:
    if not isinstance(value, str | PathLike):
        raise ValueError("it must be text, in quotes")
    return str(value)


def name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral) or not plain_spaces(str(value)).strip():
        raise ValueError("it must be a name in quotes, or a whole number")
    return unicodedata.normalize("NFC", plain_spaces(str(value)).strip())


def names(value: object) -> tuple[str, ...]:
    if isinstance(value, str):
        value = split_names(value)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise ValueError('it must be a list, such as ["A", "B"]')
    try:
        return tuple(map(name, value))
    except ValueError:
        raise ValueError("it must list names in quotes, or whole numbers") from None


def links(value: object) -> tuple[str, ...]:
    """Links by id or by their ends. ["A", "B"] and { from = "A", to = "B" } become "A - B"."""
    if not isinstance(value, list | tuple):
        return names(value)
    entries = (
        [entry["from"], entry["to"]] if isinstance(entry, Mapping) and entry.keys() == {"from", "to"} else entry
        for entry in value
    )
    return names(" - ".join(names(e)) if isinstance(e, list | tuple) and len(e) == 2 else e for e in entries)
