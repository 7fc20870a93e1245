"""The user's changes to a scenario, step by step, so that each can be undone and done again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from core import Network
from core.frontend.links import same_links

LINK_KEYS = ("require", "forbid", "start")


@dataclass(frozen=True)
class Step:
    """The typed values of the keys that differ from the file, and the links of a `trial` design, if there is one.

    Link ids are those of `network`.
    """

    changes: Mapping[str, Any] = field(default_factory=dict)
    trial: frozenset[str] | None = None
    network: Network | None = field(default=None, compare=False)

    def on(self, network: Network) -> "Step":
        """The same step on a network that was read again, without the links that are gone."""
        if self.network is None or self.network is network:
            return replace(self, network=network)
        rules = {key: self.changes[key] or () for key in LINK_KEYS if key in self.changes}
        new = same_links(self.network, {*(self.trial or ())}.union(*rules.values()), network)
        rules = {key: tuple(new[id] for id in ids if id in new) for key, ids in rules.items()}
        trial = None if self.trial is None else frozenset(new[id] for id in self.trial if id in new)
        return Step({**self.changes, **rules}, trial, network)


class History:
    def __init__(self) -> None:
        self.current = Step()
        self.saved: Mapping[str, Any] = {}  # The changes when they were last saved to another file.
        self._past: list[Step] = []
        self._future: list[Step] = []

    @property
    def is_unsaved(self) -> bool:
        return bool(self.current.changes) and self.current.changes != self.saved

    @property
    def can_undo(self) -> bool:
        return bool(self._past)

    @property
    def can_redo(self) -> bool:
        return bool(self._future)

    def push(self, step: Step, continues: bool = False) -> None:
        """A step that `continues` the last, as in a drag of the mouse, takes its place."""
        if not continues:
            self._past.append(self.current)
        self.current, self._future = step, []

    def undo(self) -> None:
        if self._past:
            self._future.append(self.current)
            self.current = self._past.pop()

    def redo(self) -> None:
        if self._future:
            self._past.append(self.current)
            self.current = self._future.pop()

    def retract(self, to: Step) -> None:
        """Put an earlier step in place of one that did not work."""
        if self._past and self._past[-1] == to:
            self._past.pop()
        self.current = to

    def rebase(self, old_values: Mapping[str, Any]) -> None:
        """The file has changed these keys. Its new values hold now, and undoing brings back what was there before."""
        kept = {key: value for key, value in old_values.items() if key not in LINK_KEYS}
        current = self.current
        self._past = [replace(step, changes={**kept, **step.changes}) for step in self._past]
        if not current.changes.keys().isdisjoint(old_values):
            changes = {key: value for key, value in current.changes.items() if key not in old_values}
            self.push(replace(current, changes=changes))
