"""The JSON Schema of the scenario file, for editors. It is made from the keys that the reader checks."""

from collections.abc import Iterable
from typing import Any

from core.data.problem import THESIS_NAMES
from core.data.settings import ORDER_NAMES
from core.io.scenario.demands import DEMAND_KEYS
from core.io.scenario.document import FLAT_KEYS, FORMAT, HEAD_KEYS, SHAPES, TABLES
from core.io.scenario.inline import LINK_KEYS, NODE_KEYS, RISK_KEYS
from core.io.scenario.keys import Key, Kind

Schema = dict[str, Any]
_NAME: Schema = {"type": ["string", "integer"]}
_KINDS: dict[Kind, Schema] = {
    "amount": {"type": "number", "minimum": 0},
    "amounts": {"type": "array", "items": {"type": "number", "minimum": 0}},
    "signed": {"type": "number"},
    "probability": {"type": ["number", "string"], "minimum": 0, "maximum": 1, "pattern": "^[0-9.,]+ ?%$"},
    "integer": {"type": "integer", "minimum": 0},
    "count": {"type": ["integer", "string"], "minimum": 0, "pattern": "^all$"},
    "switch": {"type": "boolean"},
    "word": {},
    "name": _NAME,
    "names": {"type": "array", "items": _NAME},
    "text": {"type": "string"},
    "path": {"type": "string"},
}
_DETAILS: Schema = {
    "description": "Its other columns, such as a supplier, which go through to reports and exports.",
    "type": "object",
    "additionalProperties": {"type": ["string", "number", "boolean"]},
}
_ROUTE: Schema = {"description": "Its course, as LINESTRING (lon lat, lon lat, ...).", "type": "string"}
_ALIASES = {"objective": [*THESIS_NAMES], "order": [*ORDER_NAMES.values(), *range(1, len(ORDER_NAMES) + 1)]}


def json_schema() -> Schema:
    tables = {table: _table(key for key in FLAT_KEYS if key.section == table) for table in TABLES}
    link: Schema = _table(LINK_KEYS.values()) | {"required": ["from", "to"]}
    link["properties"]["details"] = _DETAILS
    link["properties"]["route"] = _ROUTE
    node = _table(NODE_KEYS.values()) | {"required": ["name"]}
    risk: Schema = _table(RISK_KEYS.values()) | {"required": ["name"]}
    risk["properties"] |= {"route": _ROUTE, "length": {"description": "A shared trench's km.", **_KINDS["amount"]}}
    side, cost = {"type": "integer", "minimum": 1}, {"type": ["number", "string"], "minimum": 0, "pattern": "^-$"}
    tables["network"]["properties"] |= {
        "links": _list("The links that exist or could be built.", link),
        "nodes": _list("The sites, by name or with their values.", {"anyOf": [_NAME, node]}),
        "risks": _list("What takes down several links or sites at once, such as a duct.", risk),
        "matrix": _list("A row of costs for each site; 0 means no link.", {"type": "array", "items": cost}),
        "grid": _list("The sites across and down.", side) | {"minItems": 2, "maxItems": 2},
    }
    demand = _table(DEMAND_KEYS.values()) | {"required": ["from", "to"]}
    tables["problem"]["properties"]["demands"] = _list("The traffic between pairs of sites.", demand)
    pairs = [[a, b] for i, a in enumerate(SHAPES) for b in SHAPES[:i]]
    tables["network"]["not"] = {"anyOf": [{"required": pair} for pair in pairs]}
    schema = _table(HEAD_KEYS)
    schema["properties"]["format"]["const"] = FORMAT
    schema["properties"] |= tables
    head = {"$schema": "http://json-schema.org/draft-07/schema#", "title": "ntd scenario"}
    return head | schema | {"required": ["network"]}


def _table(keys: Iterable[Key]) -> Schema:
    return {"type": "object", "properties": {key.spelling: _key(key) for key in keys}, "additionalProperties": False}


def _key(key: Key) -> Schema:
    if key.alias:
        return {"description": key.help, "type": ["number", "string"] if key.kind == "amount" else "string"}
    choices = {"enum": [*key.choices, *_ALIASES.get(key.name, ())]} if key.choices else {}
    return {"description": key.help, **_KINDS["signed" if key.may_be_negative else key.kind], **choices}


def _list(description: str, items: Schema) -> Schema:
    return {"description": description, "type": "array", "items": items}
