"""What becomes of the user's changes and rules when the file is edited."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from typing import Any

from core import Network
from core.io.scenario.link_names import lasting_names, same_links
from core.report.words import ends
from ntdtui.tui.history import LINK_KEYS, Step
from ntdtui.tui.library import Entry, Shown
from ntdtui.tui.reading import Reading

_ROWS_MOVED = "Rows have moved, and {key} names links by number. It keeps its links; S saves that."


def take_in_edits(entry: Entry, reading: Reading) -> list[str]:
    """Bring the entry's history up to date with its file, and return what to tell the user.

    Keys that the file has changed are no longer the user's, and rules that it has not changed keep their links.
    """
    network, messages = reading.scenario.network, []
    rules = Step({key: reading.values[key] for key in LINK_KEYS}, network=network)
    if entry.shown:
        old = _old_values(entry.shown, entry.written)
        entry.history.rebase(old)
        for key, ids in entry.shown.rules.on(network).rules.items():
            is_by_row = key not in old.changes and any(word.isdecimal() for word in entry.written.get(key) or ())
            if is_by_row and set(ids) != set(rules.changes[key]):
                if key not in entry.history.current.changes:
                    messages.append(_ROWS_MOVED.format(key=key))
                entry.history.keep_rules(Step({key: entry.shown.rules.changes[key]}, network=old.network))
    flags = {key: tuple(lasting_names(network, rules.changes[key])) for key in LINK_KEYS if key in entry.overrides}
    entry.overrides = {**entry.overrides, **flags}
    entry.shown = Shown({**entry.written, **flags}, rules)
    return messages


def _old_values(shown: Shown, written: Mapping[str, Any]) -> Step:
    """The step that would undo the edit: what each key that differs now was when it was last shown."""
    was = shown.written
    edited = [key for key in was.keys() | written.keys() if was.get(key) != written.get(key)]
    return replace(shown.rules, changes={key: shown.rules.changes.get(key, was.get(key)) for key in edited})


def lost_rules(step: Step, network: Network) -> Iterator[str]:
    """A message for each link of the step's rules that this network lacks."""
    for key in ("require", "forbid"):
        if step.network and step.network is not network and (ids := step.changes.get(key)):
            kept = same_links(step.network, ids, network)
            for link in step.network.select([id for id in ids if id not in kept]):
                yield f"{ends(link)} is gone or ambiguous, so the rule to {key} it does not apply."
