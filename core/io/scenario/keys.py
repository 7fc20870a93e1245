"""Every flat key of a scenario. Files, flags, sweeps and the JSON Schema all take theirs from this table."""

import math
import unicodedata
from collections.abc import Callable, Iterable, Mapping
from dataclasses import dataclass
from decimal import Decimal
from numbers import Integral, Real
from os import PathLike
from typing import Any, Literal

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_DEFAULTS, SITE_DEFAULTS
from core.data.network import LARGEST_AMOUNT
from core.data.problem import Objective
from core.data.quantities import as_written
from core.data.settings import EVALUATORS, METHODS, ORDERS, RANKS
from core.io.names import split_names
from core.io.numbers import EXACT, MARKS, written

Kind = Literal["amount", "signed", "probability", "integer", "count", "switch", "word", "name", "names", "text", "path"]
FILE_FORMATS = ("toml", "gml", "graphml", "sndlib", "json", "list", "matrix", "xlsx")
_SWITCH = dict.fromkeys(("true", "yes", "on", "1"), True) | dict.fromkeys(("false", "no", "off", "0"), False)


@dataclass(frozen=True)
class Key:
    """A key of a scenario. `table` is the TOML table that holds it. A "count" is a whole number or "all"."""

    name: str
    table: str
    kind: Kind
    help: str
    choices: tuple[str, ...] = ()

    @property
    def flag(self) -> str:
        return "--" + self.name.replace("_", "-")

    def parse(self, value: object) -> Any:
        """The typed value of text or of a typed value. None, and "none" for most kinds, mean that the key is unset."""
        word = value.strip().lower() if isinstance(value, str) else None
        if value is None or (word == "none" and self.kind not in ("name", "text")):
            return None
        if self.name == "terminals" and word == "all":
            return ()
        try:
            parsed = _PARSERS[self.kind](value)
        except ValueError as error:
            shown = repr(value) if isinstance(value, str) else str(value)
            raise InputError(f"{self.name} is {shown[:60]}; {error}") from None
        if self.table == "network" and self.kind == "probability" and parsed == 1 and exact_probability(value) < 1:
            raise InputError(f"{self.name} has so many nines that it would be 1; write at most 16, or use `failure`")
        # Problem and Settings judge their own words, since they also know aliases.
        if self.choices and self.table == "network" and parsed not in self.choices:
            raise InputError(f"{self.name} {parsed!r} is unknown{suggestion(parsed, self.choices)}")
        return parsed


def _exact(value: object, percent: bool = False) -> Decimal:
    """A number with all the digits that it was given."""
    if isinstance(value, str) and (number := written(value)) and number.unit in ("", "%" if percent else ""):
        if number.is_ambiguous and number.mark == "," and not percent:
            raise ValueError("a comma may mark thousands or decimals; leave it out, or write a point")
        value = exact.scaleb(-2, EXACT) if (exact := number.value()) is not None and number.unit else exact
    if isinstance(value, bool) or not isinstance(value, float | int | Decimal | Real):
        raise ValueError("it must be a number")
    if (isinstance(value, int) and value.bit_length() > 1000) or not math.fabs(value) <= LARGEST_AMOUNT:
        raise ValueError(f"it must be a finite number, at most {LARGEST_AMOUNT:g}")
    return value if isinstance(value, Decimal) else as_written(float(value))


def _number(value: object) -> float:
    return float(_exact(value))


def _amount(value: object) -> float:
    if (amount := _number(value)) < 0:
        raise ValueError("it must be 0 or more")
    return amount


def exact_probability(value: object) -> Decimal:
    if not 0 <= float(probability := _exact(value, percent=True)) <= 1:
        raise ValueError('it must be from 0 to 1, or a percentage such as "99.9%"')
    return min(max(probability, Decimal(0)), Decimal(1))


def _integer(value: object) -> int:
    if isinstance(value, str) and value.strip().isdecimal() and len(value) < 30:
        return int(value)
    if not (number := _number(value)).is_integer():
        raise ValueError("it must be a whole number")
    return int(value) if isinstance(value, Integral) else int(number)


def _count(value: object) -> int | str:
    word = str(value).strip().lower().removesuffix(".0")
    if word != "all" and not (word.isdecimal() and len(word) < 30):
        raise ValueError('it must be a whole number from 0 up, or "all"')
    return word if word == "all" else int(word)


def _switch(value: object) -> bool:
    if (word := str(value).strip().lower()) not in _SWITCH:
        raise ValueError("it must be true or false")
    return _SWITCH[word]


def _text(value: object) -> str:
    if not isinstance(value, str | PathLike):
        raise ValueError("it must be text, in quotes")
    return str(value)


def _name(value: object) -> str:
    if isinstance(value, bool) or not isinstance(value, str | Integral) or not str(value).strip():
        raise ValueError("it must be a name in quotes, or a whole number")
    return unicodedata.normalize("NFC", str(value).strip())


def _names(value: object) -> tuple[str, ...]:
    if isinstance(value, str):
        value = split_names(value)
    if not isinstance(value, Iterable) or isinstance(value, Mapping):
        raise ValueError('it must be a list, such as ["A", "B"]')
    try:
        return tuple(map(_name, value))
    except ValueError:
        raise ValueError("it must list names in quotes, or whole numbers") from None


_PARSERS: dict[Kind, Callable[[Any], Any]] = {
    "amount": _amount,
    "signed": _number,
    "probability": lambda value: float(exact_probability(value)),
    "integer": _integer,
    "count": _count,
    "switch": _switch,
    "word": lambda value: _name(value).lower(),
    "name": _name,
    "names": _names,
    "text": _text,
    "path": _text,
}

_TABLE = (
    Key("objective", "problem", "word", "What to optimise; left out, the limits decide.", tuple(map(str, Objective))),
    Key("terminals", "problem", "names", "The sites that must stay connected; all by default."),
    Key("max_cost", "problem", "amount", "The budget."),
    Key("min_reliability", "problem", "probability", "The reliability floor, as 0.9999 or 99.99%."),
    Key("min_bandwidth", "problem", "amount", "The bandwidth floor between two terminals."),
    Key("require", "problem", "names", "Ids of links that every design must have."),
    Key("forbid", "problem", "names", "Ids of links that no design may have."),
    Key("method", "solver", "word", "How to solve; auto by default.", METHODS),
    Key("order", "solver", "word", "The order in which the DP takes trees or paths.", ORDERS),
    Key("evaluator", "solver", "word", "How reliability is computed; exact by default.", EVALUATORS),
    Key("time_limit", "solver", "amount", "Seconds to solve for; 10 by default."),
    Key("seed", "solver", "integer", "The seed of every random choice; 0 by default."),
    Key("threads", "solver", "integer", "Threads to solve with; one for each core by default."),
    Key("max_evaluations", "solver", "integer", "A limit on work, which gives the same answer on every run."),
    Key("patience", "solver", "integer", "Idle trees or paths after which the DP stops; 10 by default."),
    Key("dp_version", "solver", "integer", "1 takes every tree or path; 2, the default, stops when idle."),
    Key("rank", "solver", "word", "How the DP ranks designs for two objectives.", RANKS),
    Key("samples", "solver", "integer", "Samples for a Monte Carlo estimate; 20000 by default."),
    Key("start", "solver", "names", "Ids of the links of a design to begin from."),
    Key("existing", "network", "switch", "Mark the file's links as built: in every design, at no cost."),
    Key("candidates", "network", "count", "Offer links from each site to its N nearest others, or all."),
    Key("offers", "network", "path", "A second file of links that could be added."),
    Key("link_reliability", "network", "probability", "The reliability of every link, whatever the file says."),
    Key("fixed_cost", "network", "amount", "The fixed part of a cost taken from length; 0 by default."),
    Key("cost_per_km", "network", "amount", "The price per km of a link with no cost; 1 by default."),
    Key("cuts_per_1000km", "network", "amount", "Cuts a year in 1000 km, for a missing reliability; 2.73 by default."),
    Key("repair_hours", "network", "amount", "Hours to repair a link; 12 by default."),
    *(Key(name, "network", field.kind, field.default_help) for name, field in (LINK_DEFAULTS | SITE_DEFAULTS).items()),
    Key("nodes_file", "network", "path", "A table of sites and their coordinates."),
    Key("file_format", "network", "word", "The file's format, if its name and content do not tell.", FILE_FORMATS),
    Key("encoding", "network", "text", "The file's encoding, such as cp1252."),
    Key("decimal", "network", "word", "The file's decimal mark.", tuple(MARKS)),
    Key("columns", "network", "names", "What columns hold, as cost=Quote,length=3 or, in order, from,to,cost."),
    Key("sheet", "network", "text", "The sheet of a workbook that lists the links."),
    Key("coordinates", "network", "word", "What the sites' coordinates are.", ("degrees", "km", "pixels")),
    Key("directions", "network", "word", "Whether A-B and B-A are one link or two.", ("merge", "keep")),
)
KEYS: Mapping[str, Key] = {key.name: key for key in _TABLE}


def key_named(name: str) -> Key:
    """The key with this name, written with underscores or dashes."""
    if (plain := name.strip().lstrip("-").replace("-", "_")) not in KEYS:
        raise InputError(f"the key {name!r} is unknown{suggestion(plain, KEYS)}")
    return KEYS[plain]


def parse_overrides(overrides: Mapping[str, object]) -> dict[str, Any]:
    """Typed values by their keys' names. Raises every fault at once."""
    values, faults = {}, list[str]()
    for name, value in overrides.items():
        try:
            key = key_named(name)
            values[key.name] = key.parse(value)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return values
