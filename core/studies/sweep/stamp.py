"""Stamps: short hashes by which `--resume` knows that a file's rows are of this sweep and these scenarios.

Files hold stamps, so the text that is hashed must never change. It is the `repr` that the public types had when
stamps were first written, followed by each later field that is set.
"""

import hashlib
import inspect
from dataclasses import MISSING, fields, is_dataclass
from functools import cache

# Never add to this: a field listed here enters every stamp, set or not.
_ALWAYS_HASHED = {
    "Link": "source target cost reliability bandwidth existing id length failure",
    "Node": "name x y",
    "Network": "links nodes geographic",
    "Problem": "objective terminals max_cost min_reliability min_bandwidth require forbid",
    "Settings": "method order evaluator time_limit seed threads max_evaluations patience dp_version rank samples",
}
# They change no design, and earlier releases read the same files without them.
_NEVER_HASHED = ("route", "routes", "mttr")


def stamp(*parts: object) -> str:
    return hashlib.sha256(_text(parts).encode()).hexdigest()[:12]


def _text(value: object) -> str:
    if isinstance(value, tuple):
        return f"({', '.join(map(_text, value))}{',' if len(value) == 1 else ''})"
    if not is_dataclass(value):
        return ascii(value)
    kind: type = type(value)
    always, defaults = _fields_of(kind)
    changed = [name for name, default in defaults.items() if getattr(value, name) != default]
    listed = ", ".join(f"{name}={_text(getattr(value, name))}" for name in (*always, *changed))
    return f"{kind.__name__}({listed})"


@cache
def _fields_of(kind: type) -> tuple[list[str], dict[str, object]]:
    """The fields that are always hashed, and the default of each other one, by name."""
    always = _ALWAYS_HASHED.get(kind.__name__, "").split()
    parameters = inspect.signature(kind).parameters  # A class with its own __init__ has its defaults there.
    defaults = {}
    for field in sorted(fields(kind), key=lambda field: field.name):
        if field.name in always or field.name in _NEVER_HASHED or field.name not in parameters:
            continue
        if field.default_factory is MISSING:
            defaults[field.name] = parameters[field.name].default
        else:
            defaults[field.name] = field.default_factory()
    return always, defaults
