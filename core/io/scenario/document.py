"""The scenario file: TOML, checked key by key."""

import re
import tomllib
from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from decimal import Decimal, InvalidOperation
from typing import Any

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_FIELDS, RISK_FIELDS, SITE_FIELDS
from core.io import limits
from core.io.demand_fields import DEMAND_FIELDS
from core.io.draft import Report
from core.io.scenario.keys import ALIASES, KEYS, Key, alias_clashes

FORMAT = 1
TABLES = ("problem", "solver", "network")
SHAPES = ("links", "file", "matrix", "grid")  # The ways to give the links; a network has one of them.
_STRUCTURE = {"problem": ("demands",), "network": ("links", "nodes", "risks", "matrix", "grid")}
HEAD_KEYS = (
    Key("format", "", "integer", "The version of this file format."),
    Key("name", "", "text", "The name shown in results; the file's by default."),
    Key("description", "", "text", "What the scenario is about."),
)
FILE_KEY = Key("file", "network", "path", "A network file, relative to this one.")
FLAT_KEYS = (*KEYS.values(), *ALIASES.values(), FILE_KEY)
# Names that no spelling check would match to their key.
_MEANT = {"edges": "links", "sites": "nodes", "title": "name", "reliability": "min_reliability", "delay": "max_delay"}


@dataclass
class Document:
    """A parsed scenario file: its flat keys as typed `values`, and its lists, such as the links, as `structure`."""

    name: str | None = None
    description: str = ""
    values: dict[str, Any] = field(default_factory=dict)
    structure: dict[str, Any] = field(default_factory=dict)
    file: str | None = None


def read_document(text: str, report: Report) -> Document:
    raw = _parse(text)
    tables = {name: raw.pop(name, {}) for name in TABLES}
    head = parse_table(raw, {key.name: key for key in HEAD_KEYS}, "", report, others=TABLES)
    if head.get("format", FORMAT) != FORMAT:
        raise InputError(f"format is {head['format']}; this ntd reads format {FORMAT}, so upgrade it or write that")
    document = Document(head.get("name"), head.get("description") or "")
    for name, table in tables.items():
        if not isinstance(table, dict):
            report.faults.append(f"{name} must be a table; write [{name}] above its keys")
            continue
        keys = {key.spelling: key for key in FLAT_KEYS if key.section == name}
        report.faults += [f"[{name}] {fault}" for fault in alias_clashes(table)]
        parts = _STRUCTURE.get(name, ())
        document.structure |= {part: table.pop(part) for part in parts if part in table}
        document.values |= parse_table(table, keys, f"[{name}] ", report, others=parts)
    document.file = document.values.pop("file", None)
    return document


def parse_table(
    table: Mapping[str, Any], keys: Mapping[str, Key], place: str, report: Report, others: Collection[str] = ()
) -> dict[str, Any]:
    """The typed values of a table's good keys; the bad ones are reported. `others` are known, but parsed elsewhere."""
    values = {}
    for name, value in table.items():
        if name not in keys:
            report.faults.append(f"{place}{_unknown(name, [*keys, *others])}")
            continue
        try:
            values[keys[name].name] = keys[name].parse(value)
        except InputError as error:
            report.faults += [place + fault for fault in error.faults]
    return values


def listed_tables(entries: list[Any], noun: str, example: str, report: Report) -> Iterator[tuple[int, dict[str, Any]]]:
    """The tables of a list, each with its position. Any other entry is reported."""
    for position, entry in enumerate(entries, 1):
        if isinstance(entry, dict):
            yield position, entry
        else:
            report.faults.append(f"{noun} {position}: it must be a table, such as {example}")


def _meant(name: str, known: list[str]) -> str | None:
    """The known key for which this is another usual name."""
    fields = (*LINK_FIELDS.values(), *SITE_FIELDS.values(), *RISK_FIELDS.values(), *DEMAND_FIELDS.values())
    keys = [_MEANT.get(name), *(field.name for field in fields if name in field.headings.split())]
    return next((key for key in keys if key in known), None)


def _unknown(name: str, known: list[str]) -> str:
    if meant := _meant(name.lower(), known):
        return f"the key {name!r} is unknown; did you mean {meant!r}?"
    homes = {key.spelling: key.section for key in FLAT_KEYS}
    homes |= {part: table for table, parts in _STRUCTURE.items() for part in parts}
    if name in homes:
        return f"the key {name!r} belongs under [{homes[name]}]; move it there"
    if f"default_{name}" in known:
        return f"the key {name!r} is unknown; did you mean 'default_{name}'?"
    if name in (key.name for key in HEAD_KEYS) and "from" not in known:
        return f"the key {name!r} belongs at the top, above the first table; move it there"
    return f"the key {name!r} is unknown{suggestion(name, known) or '; `ntd schema` lists the keys'}"


def _parse(text: str) -> dict[str, Any]:
    limits.LINKS.check_matches(r"from\"?\s*=", text)
    limits.NODES.check_matches(r"\{\s*name\s*=|\[\[network\.nodes", text)
    limits.VALUES.check(text.count(",") + text.count("\n"))
    if re.search(rf"(?:[\[{{]\s*){{{limits.NESTING.most + 1}}}|\.(?:[\w-]+\.){{{limits.NESTING.most}}}", text):
        raise limits.NESTING.error()
    try:
        return tomllib.loads(text, parse_float=_float)
    except RecursionError:
        raise limits.NESTING.error() from None
    except ValueError as error:
        raise InputError(_syntax_fault(str(error), text)) from None


def _float(digits: str) -> float | Decimal:
    """A number too near to 0 or 1 for a float keeps its digits, which may be all that lets a link fail."""
    value = float(digits)
    if value != 0 and not 0.9999999999 <= value <= 1:
        return value
    try:
        exact = Decimal(digits)
    except InvalidOperation:
        raise ValueError(f"the exponent of {digits[:40]} is too long") from None
    return value if exact == Decimal(repr(value)) else exact


def _syntax_fault(message: str, text: str) -> str:
    found = re.fullmatch(r"(.*) \(at line (\d+), column (\d+)\)", message, re.DOTALL)
    if not found:
        return f"it is not valid TOML: {message}; check that every bracket and quote is closed"
    line = text.split("\n")[int(found[2]) - 1]
    remedy = "check its quotes, commas and brackets"
    if re.search("[“”‘’]", line):
        remedy = "use straight quotes"
    elif re.search(r"=\s*[0-9.]+,[0-9]", line):
        remedy = "write numbers with a decimal point and no thousands marks"
    elif re.search(r"=\s*[0-9.]+\s*%", line):
        remedy = 'put a percentage in quotes, as in "99.9%"'
    elif "\\" in line:
        remedy = "write paths with /, or in 'single quotes'"
    elif "\xa0" in line:
        remedy = "replace its no-break spaces with plain ones"
    return f"line {found[2]}, column {found[3]}: not valid TOML ({found[1].lower()}) in {line.strip()[:70]!r}; {remedy}"
