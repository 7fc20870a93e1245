"""Checks of the types that callers pass. A wrong one would fail far from its cause, or be misread in silence."""

from collections.abc import Iterable
from typing import Any, TypeVar

from core.data.errors import InputError

Item = TypeVar("Item")
# By the names of the type that was given and of the one that was wanted.
_REMEDIES = {
    ("Scenario", "Network"): "pass its .network",
    ("Scenario", "Problem"): "pass its .problem",
    ("Scenario", "Settings"): "pass its .settings",
    ("Network", "Scenario"): 'pass Scenario(name="...", network=network)',
    ("Result", "Design"): "pass its .design or its .front",
    ("dict", "Problem"): "pass Problem(**values)",
    ("dict", "Settings"): "pass Settings(**values)",
    ("str", "Network"): "read a file with load()",
    ("str", "Scenario"): "read a file with load()",
    ("PosixPath", "Network"): "read a file with load()",
    ("WindowsPath", "Network"): "read a file with load()",
    ("Design", "list"): "pass its .link_ids",
    ("Result", "list"): "pass its .design.link_ids",
    ("Problem", "list"): "pass it as problem=",
    ("Settings", "list"): "pass it as settings=",
    ("Link", "name"): "pass its .id",
    ("Node", "name"): "pass its .name",
}


def is_graph(value: object) -> bool:
    """Whether it is a graph of NetworkX, which is too slow to import for the question."""
    return hasattr(value, "is_directed") and hasattr(value, "edges")


def described(value: object) -> str:
    if isinstance(value, str):
        return f"the text {value[:60]!r}"
    if value is None or isinstance(value, int | float):
        return repr(value)
    return "a networkx graph" if is_graph(value) else _with_article(type(value).__name__)


def wrong_type(name: str, value: object, wanted: str, verb: str = "is") -> InputError:
    """The error for an argument that is not of the type named `wanted`, or with the verb "holds" for an item of it."""
    remedy = _REMEDIES.get((type(value).__name__, wanted))
    if is_graph(value) and wanted in ("Network", "Link"):
        remedy = "convert it with Network.from_networkx"
    subject = "it" if verb == "is" else "each"
    fault = f"{name} {verb} {described(value)}; {subject} must be {_with_article(wanted)}"
    return InputError(f"{fault}, so {remedy}" if remedy else fault)


def check_type(name: str, value: object, kind: type) -> None:
    if not isinstance(value, kind):
        raise wrong_type(name, value, kind.__name__)


def listed(name: str, values: Any) -> tuple[Any, ...]:
    """The items of any collection, and none for None. Text is refused, since "24" would pass for 2 and 4."""
    if type(values) is tuple:  # Nearly always, and a large file has many links.
        return values
    if values is None:
        return ()
    if isinstance(values, str | bytes) or not isinstance(values, Iterable):
        raise wrong_type(name, values, "list")
    return tuple(values)


def list_of(name: str, values: Any, kind: type[Item]) -> tuple[Item, ...]:
    if is_graph(values):
        raise wrong_type(name, values, kind.__name__, "holds")
    items = listed(name, values)
    for item in items:
        if not isinstance(item, kind):
            raise wrong_type(name, item, kind.__name__, "holds")
    return items


def list_of_names(name: str, values: Any) -> tuple[str, ...]:
    """Names or ids as text, each once. A number or a tuple stands for its text, as a graph's nodes may be those."""
    items = listed(name, values)
    for item in items:
        if type(item) is not str and (item is None or isinstance(item, bool | list | dict) or _is_ours(item)):
            raise wrong_type(name, item, "name", "holds")
    return tuple(dict.fromkeys(map(str, items)))


def _is_ours(value: object) -> bool:
    return type(value).__module__.startswith("core.data.")


def _with_article(noun: str) -> str:
    return f"{'an' if noun[0].lower() in 'aeio' else 'a'} {noun}"
