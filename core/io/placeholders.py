"""What people and programs write where they have no name or no value."""

import re
from collections.abc import Collection

_DASHES = "-‐‑‒–—―−－─"
_WORDS = {
    *("na", "n/a", "n.a", "n.a.", "#n/a", "n/d", "nan", "null", "none", "\\n", "k.a", "k.a.", "unbekannt"),
    *("unknown", "undefined", "unspecified", "unnamed", "untitled", "unassigned", "missing", "pending"),
    *("no name", "noname", "not set", "notset", "not known", "not applicable", "not available"),
    *("tbd", "tba", "tbc", "t.b.d", "t.b.d.", "to be determined", "to be decided", "to be confirmed"),
}
_ONLY_FOR_NAMES = {"nil", "blank", "empty", "xxx"}  # As a value, nil is 0.
_MARK = re.compile(rf"[{_DASHES}?._*/∅… ]*")
# In lower case.
PLACEHOLDERS = {"", *_WORDS, *(mark * times for mark in f"{_DASHES}?" for times in (1, 2, 3))}


def is_mark(text: str) -> bool:
    """Whether it is empty, or only dashes, question marks or the like."""
    return bool(_MARK.fullmatch(text))


def is_placeholder(name: str) -> bool:
    """Whether it stands for no name, as do a dash, TBD and (none). Nan is a town, and NaN is not."""
    word = name.strip(f"{_DASHES}()[]<>?*. ").lower().replace(" / ", "/")
    return is_mark(name.strip("()[]") or name) or (name != "Nan" and (word in _WORDS or word in _ONLY_FOR_NAMES))


def placeholder_ends(sources: Collection[str], targets: Collection[str], is_export: bool = False) -> dict[str, bool]:
    """The placeholders among the ends of links, each with whether it is more likely a site all the same.

    NA is, among other short codes or on both sides of links. So is all but a dash in a file that ntd wrote.
    """
    names = dict.fromkeys((*sources, *targets))
    found = {name: is_export and bool(name.strip(_DASHES)) for name in names if is_placeholder(name)}
    for code in (name for name in found if name.lower() == "na"):
        has_codes = any(len(name) <= 3 and name not in found for name in names)
        found[code] |= has_codes or (code in sources and code in targets)
    return found
