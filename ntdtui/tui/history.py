"""The user's changes to a scenario, step by step, so that each can be undone and done again."""

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from typing import Any

from ntdtui.tui.naming import Naming, completed

LINK_KEYS = ("require", "forbid", "start")


@dataclass(frozen=True)
class Step:
    """The typed values of the keys that differ from the file, and the links of a `trial` design, if there is one.

    Links are given by their ids in `naming` or, without one, by their lasting names.
    """

    changes: Mapping[str, Any] = field(default_factory=dict)
    trial: frozenset[str] | None = None
    naming: Naming | None = field(default=None, compare=False)

    @property
    def rules(self) -> dict[str, tuple[str, ...]]:
        """The changes that name links."""
        return {key: self.changes[key] or () for key in LINK_KEYS if key in self.changes}

    def on(self, naming: Naming) -> "Step":
        """The same step in another reading, without the links that are gone."""
        if self.naming is naming or not self._names_links:
            return replace(self, naming=naming)
        new = naming.ids_for(set(self.trial or ()).union(*self.rules.values()), self.naming)
        rules = {key: tuple(new[id] for id in ids if id in new) for key, ids in self.rules.items()}
        trial = None if self.trial is None else completed(naming.network, {new[id] for id in self.trial if id in new})
        return Step({**self.changes, **rules}, trial, naming)

    def over(self, base: "Step") -> "Step":
        """This step, with the base's value for each key that it leaves alone."""
        step = self.on(base.naming) if base.naming and not self.naming else self
        if step.naming and step._names_links:
            base = base.on(step.naming)
        return Step({**base.changes, **step.changes}, step.trial, base.naming)

    @property
    def _names_links(self) -> bool:
        return bool(self.rules) or self.trial is not None


class History:
    """The current step, with those before and after it."""

    def __init__(self) -> None:
        self.current = Step()
        self.saved: Mapping[str, Any] = {}  # The changes when they were last saved.
        self.exported: frozenset[str] | None = None  # The trial design that was last exported.
        self._past: list[Step] = []
        self._future: list[Step] = []

    @property
    def is_unsaved(self) -> bool:
        return bool(self.current.changes) and self.current.changes != self.saved

    @property
    def has_unsaved_trial(self) -> bool:
        return self.current.trial not in (None, self.exported)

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

    def rebase(self, old: Step) -> None:
        """Take in an edit of the file, whose keys had the `old` values. Undoing brings those back."""
        current, edited = self.current, old.changes.keys()
        self._past = [step.over(old) for step in self._past]
        if not edited.isdisjoint(self.saved):
            self.saved = {}
        if not edited.isdisjoint(current.changes):
            changes = {key: value for key, value in current.changes.items() if key not in edited}
            self.push(replace(current, changes=changes))

    def keep_rules(self, rules: Step) -> None:
        """Give these rules to every step that has none of its own, since the file's now name other links."""
        self._past = [step.over(rules) for step in self._past]
        self._future = [step.over(rules) for step in self._future]
        self.current = self.current.over(rules)
