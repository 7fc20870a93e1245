"""Attributes that stand inside others, as in {"properties": {"cost": {"value": 5, "currency": "EUR"}}}."""

from collections.abc import Mapping
from typing import Any

from core.io.names import join_names
from core.io.readers.headings import role_name, role_of
from core.io.readers.table import Cell

_WRAPPERS = {"data", "attributes", "attrs", "attr", "metadata", "properties", "props", "params", "parameters"}
_WRAPPERS |= {"position", "details", "values", "custom_fields"}
_STYLES = {"style", "css", "graphics", "viz", "renderedPosition", "font", "color"}


def nested_attributes(item: Mapping[str, Any], lead: str = "") -> dict[str, Cell]:
    """The plain values at any depth. An inner one is led by the name of its parent, unless that only wraps it."""
    inner: dict[str, Cell] = {}
    own: dict[str, Cell] = {}
    for name, value in item.items():
        if isinstance(value, list):
            if value and all(isinstance(each, str) for each in value):
                is_risks = role_name(name) == "risks"  # A comma in such a name must not part it.
                own[lead + name] = join_names(value) if is_risks else ", ".join(value)
        elif not isinstance(value, dict):
            own[lead + name] = value
        elif name in _WRAPPERS:
            inner |= nested_attributes(value, lead)
        elif main := next((key for key in ("value", "amount") if isinstance(value.get(key), str)), None):
            unit = next((value[key] for key in ("unit", "units", "currency") if isinstance(value.get(key), str)), "")
            own[lead + name] = f"{value[main]} {unit}".strip()
        elif isinstance(value.get("name"), str):  # A reference to a supplier, say.
            own[lead + name] = value["name"]
            figures = {key: each for key, each in value.items() if isinstance(each, str) and role_of(key)}
            inner |= {f"{lead}{name} {key}": each for key, each in figures.items() if key != "id"}
        elif name not in _STYLES:
            inner |= nested_attributes(value, f"{lead}{name} ")
    return inner | own
