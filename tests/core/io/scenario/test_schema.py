import json
import tomllib

from core.io.scenario.catalog import bundled
from core.io.scenario.schema import json_schema
from core.io.scenario.starter import STARTER

TYPES = {dict: {"object"}, list: {"array"}, str: {"string"}, bool: {"boolean"}, int: {"integer", "number"}}


def fits(value, schema):
    """Types, choices and keys: as much of JSON Schema as tells a scenario from a slip."""
    if "anyOf" in schema:
        return any(fits(value, option) for option in schema["anyOf"])
    if "enum" in schema:
        return value in schema["enum"]
    if not any(name in schema["type"] for name in TYPES.get(type(value), {"number"})):
        return False
    if isinstance(value, dict):
        known = schema["properties"]
        has_required = set(schema.get("required", ())) <= value.keys()
        return has_required and all(name in known and fits(item, known[name]) for name, item in value.items())
    return not isinstance(value, list) or all(fits(item, schema["items"]) for item in value)


def test_the_schema_accepts_our_scenarios_and_not_a_slip():
    schema = json.loads(json.dumps(json_schema()))
    assert all(fits(tomllib.loads(text), schema) for text in [STARTER, *(b.path.read_text("utf-8") for b in bundled())])
    for right, wrong in (("min_reliability", "min_rel"), ('"auto"', '"fast"'), ("cost = 5", "cost = true")):
        assert not fits(tomllib.loads(STARTER.replace(right, wrong)), schema)
