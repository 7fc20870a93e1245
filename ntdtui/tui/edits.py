"""What becomes of the user's changes and rules when the file is edited."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from core.report.words import ends
from ntdtui.tui.history import LINK_KEYS, Step
from ntdtui.tui.library import Entry, Shown
from ntdtui.tui.naming import Naming
from ntdtui.tui.reading import Reading

_ROWS_MOVED = "Rows have moved, and the file names {links} by number. They stay the same links; S saves that."
_RULED = {"require": "required links", "forbid": "forbidden links", "start": "the links to start from"}


def take_in_edits(entry: Entry, reading: Reading) -> list[str]:
    """Bring the entry's history up to date with its file, and return what to tell the user.

    Keys that the file has changed are no longer the user's, and rules that it has not changed keep their links.
    """
    naming, messages = reading.naming, []
    rules = Step({key: reading.values[key] for key in LINK_KEYS}, naming=naming)
    if entry.shown:
        old = _old_values(entry.shown, entry.written)
        entry.history.rebase(old)
        for key, ids in entry.shown.rules.on(naming).rules.items():
            is_by_row = key not in old.changes and any(word.isdecimal() for word in entry.written.get(key) or ())
            if is_by_row and set(ids) != set(rules.changes[key]):
                if key not in entry.history.current.changes:
                    messages.append(_ROWS_MOVED.format(links=_RULED[key]))
                entry.history.keep_rules(Step({key: entry.shown.rules.changes[key]}, naming=old.naming))
    flags = {key: naming.names(rules.changes[key]) for key in LINK_KEYS if key in entry.overrides}
    entry.overrides = {**entry.overrides, **flags}
    entry.shown = Shown({**entry.written, **flags}, rules)
    return messages


def _old_values(shown: Shown, written: Mapping[str, Any]) -> Step:
    """The step that would undo the edit: what each key that differs now was when it was last shown."""
    was = shown.written
    edited = [key for key in was.keys() | written.keys() if was.get(key) != written.get(key)]
    return replace(shown.rules, changes={key: shown.rules.changes.get(key, was.get(key)) for key in edited})


def lost_links(step: Step, naming: Naming) -> Iterator[str]:
    """A message for each link of the step's rules, or of its own design, that this reading lacks."""
    losses = {f"the rule to {key} it does not apply": step.changes.get(key) for key in ("require", "forbid")}
    for loss, words in (losses | {"your design lacks it": step.trial}).items():
        if words and step.naming is not naming:
            kept = naming.ids_for(words, step.naming)
            lost = sorted(word for word in words if word not in kept)
            for name in map(ends, step.naming.network.select(lost)) if step.naming else lost:
                yield f"{name} is gone or ambiguous, so {loss}."
