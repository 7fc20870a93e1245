"""One key and the values that a sweep gives it, from text such as max_cost=10:30:5 or order=oc1,oc2."""

import re
from collections.abc import Iterator
from dataclasses import dataclass
from decimal import Decimal, localcontext
from typing import Any

from core.data.errors import InputError
from core.data.problem import Objective, Problem
from core.data.settings import Settings
from core.io.numbers import compact
from core.io.scenario.keys import Key, key_named

MOST_RUNS = 100_000
_NUMBER = r"\s*[-+]?(?:[0-9]{1,40}\.?[0-9]{0,40}|\.[0-9]{1,40})(?:[eE][-+]?[0-9]{1,3})?\s*%?\s*"
_RANGE = re.compile(rf"{_NUMBER}(?::{_NUMBER})+")
_DIGITS = 4200  # Enough to add and divide any numbers of that form exactly.


@dataclass(frozen=True)
class Variation:
    """A key and its values in a sweep. The values are typed, as `load` takes them; None unsets the key."""

    key: Key
    values: tuple[Any, ...]


def parse_variation(text: str) -> Variation:
    """Commas part values and ranges. Within one value of a key that holds names, + parts the names.

    >>> parse_variation("max_cost=0.1:0.3:0.1,7").values
    (0.1, 0.2, 0.3, 7)
    >>> parse_variation("terminals=A+B,all").values
    (('A', 'B'), ())
    """
    name, equals, listing = text.partition("=")
    try:
        if not equals or not listing.strip():
            raise InputError("write KEY=START:STOP:STEP or KEY=A,B,C, as in max_cost=10:30:5")
        key = key_named(name)
        if key.kind == "amount" and re.search(r"[0-9],0[0-9]{2}\b", listing):
            raise InputError("commas part the values; write numbers without marks for thousands")
        values: dict[Any, None] = {}
        for part in _split(listing, ","):
            values |= dict.fromkeys(_typed(key, word) for word in _words(key, part))
            _check_count(len(values))
    except InputError as error:
        raise error.within(f"--vary {text[:60]}") from None
    return Variation(key, tuple(values))


def _split(text: str, separator: str) -> list[str]:
    """Split at each separator that is not between double quotes."""
    if text.count('"') % 2:
        raise InputError("a double quote is not closed")
    parts = [part.strip() for part in re.findall(rf'(?:"[^"]*"|[^"{separator}])+', text)]
    if not (parts := [part for part in parts if part]):
        raise InputError("a value is empty")
    return parts


def _words(key: Key, part: str) -> Iterator[str]:
    if _RANGE.fullmatch(part):
        yield from _range(part)
    elif key.kind in ("names", "amounts"):
        yield ",".join(_split(part, "+"))
    elif key.kind in ("amount", "probability", "integer", "count") and re.search(r":|\.\.|[0-9]-[0-9]", part):
        raise InputError(f"{part!r} is not a range; write START:STOP:STEP, as in 10:30:5")
    else:
        yield part.strip('"')


def _range(text: str) -> list[str]:
    """The values of a range, in decimal arithmetic so that 0.1:0.3:0.1 ends at 0.3."""
    words = [word.strip() for word in text.split(":")]
    if len(words) != 3:
        raise InputError(f"a range has a start, a stop and a step, as in {words[0]}:{words[1]}:1")
    if len({word.endswith("%") for word in words}) > 1:
        raise InputError("put % on all three numbers of the range, or on none")
    unit = "%" if words[0].endswith("%") else ""
    start, stop, step = (Decimal(word.removesuffix("%")) for word in words)
    if not step:
        raise InputError("the step is 0")
    with localcontext(prec=_DIGITS):
        if (stop - start) * step < 0:
            raise InputError(f"steps of {words[2]} lead away from {words[1]}; swap the ends, or turn the step's sign")
        _check_count(count := int((stop - start) // step) + 1)
        return [f"{(start + i * step).normalize():f}{unit}" for i in range(count)]


def _check_count(count: int) -> None:
    if count > MOST_RUNS:
        raise InputError(f"it has more than {MOST_RUNS:,} values, the most runs in a sweep; take larger steps")


def _typed(key: Key, word: str) -> Any:
    """Aliases get their usual name. A value that no scenario could take is refused here, before any run."""
    if (value := key.parse(word)) is None:
        return None
    if key.table == "solver":
        value = getattr(Settings(**{key.name: value}), key.name)
    elif key.name == "objective":
        value = str(Objective(value))
    elif key.name in ("terminal_failures", "measure", "max_hops", "survive"):
        value = getattr(Problem(**{key.name: value}), key.name)
    return compact(value) if isinstance(value, float) else value


def spelled(key: Key, value: Any) -> str:
    """A value as the key's flag takes it."""
    if isinstance(value, tuple) and key.kind == "amounts":
        return ",".join(str(compact(amount)) for amount in value) or "none"
    if isinstance(value, tuple):
        names = ('"' + name.replace('"', '""') + '"' if re.search('[,"]', name) else name for name in value)
        return ",".join(names) or ("all" if key.name == "terminals" else "none")
    return str(value).lower() if value is None or isinstance(value, bool) else str(value)
