"""What becomes of the user's changes and rules when the file is edited."""

from collections.abc import Iterator
from dataclasses import replace

from core import Network
from core.frontend.links import lasting_names, same_links
from ntdtui.render.links import ends
from ntdtui.tui.history import LINK_KEYS, Step
from ntdtui.tui.library import Entry, Shown
from ntdtui.tui.reading import Reading


def take_in_edits(entry: Entry, reading: Reading) -> list[str]:
    """Keys that the file has changed are no longer the user's, and rules that it has not changed keep their links.

    Returns what to tell the user.
    """
    network, history, messages = reading.scenario.network, entry.history, []
    rules = Step({key: reading.values[key] for key in LINK_KEYS}, network=network)
    if shown := entry.shown:
        was, now = shown.written, entry.written
        edited = {key: was.get(key) for key in was.keys() | now.keys() if was.get(key) != now.get(key)}
        history.rebase(edited)
        for key, ids in shown.rules.on(network).changes.items():
            is_by_row = key not in edited and any(word.isdecimal() for word in now.get(key) or ())
            if is_by_row and key not in history.current.changes and set(ids) != set(rules.changes[key]):
                step = history.current.on(network)
                history.current = replace(step, changes={**step.changes, key: ids})
                messages.append(f"Rows have moved, and {key} names links by number. It keeps its links; S saves that.")
    flags = {key: tuple(lasting_names(network, rules.changes[key])) for key in LINK_KEYS if key in entry.overrides}
    entry.overrides = {**entry.overrides, **flags}
    entry.shown = Shown({**entry.written, **flags}, rules)
    return messages


def lost_rules(step: Step, network: Network) -> Iterator[str]:
    """A message for each link of the step's rules that this network lacks."""
    for key in ("require", "forbid"):
        if step.network and step.network is not network and (ids := step.changes.get(key)):
            kept = same_links(step.network, ids, network)
            for link in step.network.select([id for id in ids if id not in kept]):
                yield f"{ends(link)} is gone or ambiguous, so the rule to {key} it does not apply."
