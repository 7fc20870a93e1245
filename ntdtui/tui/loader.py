"""Which scenario is open, and keeping it in step with the user's changes and with the disk."""

from collections.abc import Mapping
from dataclasses import replace
from typing import Any

from core import InputError
from core.io.contents import Contents
from core.io.scenario.keys import parse_overrides
from ntdtui.tui.edits import lost_links, take_in_edits
from ntdtui.tui.history import History, Step
from ntdtui.tui.jobs import Job, Jobs
from ntdtui.tui.library import Entry, Library, read_all
from ntdtui.tui.reading import Reading, for_the_reader, network_values, or_default, read
from ntdtui.tui.recovery import Recovery
from ntdtui.tui.session import Session
from ntdtui.tui.words import without_keys

_EXPLAINING_KEYS = {"columns", "statuses", "sheet"}


class ScenarioLoader:
    """The keeper of the open scenario.

    `session` is None until the entry has been read, and while it cannot be. `messages` are for the user.
    """

    def __init__(self, library: Library, jobs: Jobs, recovery: Recovery | None) -> None:
        self.library, self.jobs, self._recovery = library, jobs, recovery
        self.entry = library.first
        self.session: Session | None = None
        self.reading: Job[Reading] | None = None
        self.messages: list[str] = []
        self.refusal = ""  # Why the last change was taken back.
        self.is_reading = self._file_has_changed = False
        self._asked: Mapping[str, Any] = {}
        self._listing: Job[None] | None = None

    @property
    def history(self) -> History:
        return self.entry.history

    @property
    def step(self) -> Step:
        return self.session.step if self.session else self.history.current

    @property
    def contents(self) -> Contents:
        """Those of the reading on the screen, or else of the one that failed."""
        return self.session.reading.contents if self.session else self.entry.contents

    def open(self, entry: Entry) -> None:
        self.entry, self.session, self.refusal = entry, None, ""
        self.jobs.cancel_all(but=("list", "export"))
        self._read(self.step, file_has_changed=True)

    def value(self, key: str) -> Any:
        """A key's value as it stands."""
        return self.step.changes.get(key, self._unchanged_values().get(key))

    def _unchanged_values(self) -> Mapping[str, Any]:
        return self.session.reading.values if self.session else network_values(self.entry)

    def change(self, changes: Mapping[str, object], continues: bool = False) -> None:
        """Set keys, as text or typed values. Raises InputError for a bad one, unless it takes a reading to tell."""
        changes = {**self.step.changes, **parse_overrides(changes)}
        step = self._simplified(replace(self.step, changes=changes, trial=None))
        if step.changes != self.step.changes:
            if self.session and for_the_reader(step.changes) == self.session.reading.asked:
                self.session.reading.changed(step.changes)
            self.history.push(step, continues)
            self._follow()

    def toggle(self, link_id: str) -> None:
        if self.session:
            self.history.push(replace(self.step, trial=self.session.toggled(link_id)))
            self._follow()

    def undo(self) -> None:
        self.history.undo()
        self._follow()

    def redo(self) -> None:
        self.history.redo()
        self._follow()

    def _simplified(self, step: Step, unchanged: Mapping[str, Any] | None = None) -> Step:
        """The step without the changes that change nothing."""
        unchanged = unchanged or self._unchanged_values()
        idle = {key for key in unchanged.keys() & step.changes if or_default(key, step.changes[key]) == unchanged[key]}
        return replace(step, changes={key: value for key, value in step.changes.items() if key not in idle})

    def _keep_a_copy(self) -> None:
        if self._recovery:
            self._recovery.keep(self.library.entries)
            while self._recovery.messages:
                self.messages.append(self._recovery.messages.pop(0))

    def _follow(self) -> None:
        """Show the current step, reading the file again if it calls for that."""
        self._keep_a_copy()
        self.refusal, session, step = "", self.session, self.history.current
        if session:
            step = self._simplified(step.on(session.reading.naming))
        if session and for_the_reader(step.changes) == session.reading.asked and not self._file_has_changed:
            self.jobs.cancel("read")
            self.is_reading = False
            try:
                session.go_to(step)
            except InputError as error:  # The file has changed since this step was taken.
                self._refuse(str(error))
            return
        if session:
            session.wait_for_reading(step)
        if not self.is_reading or for_the_reader(step.changes) != self._asked:
            # An edit that this reading is the first to see must be shown even if the step is taken back.
            self._read(step, self._file_has_changed or self.entry.is_outdated)

    def _read(self, step: Step, file_has_changed: bool) -> None:
        entry, changes = self.entry, step.changes
        self.is_reading, self._file_has_changed, self._asked = True, file_has_changed, for_the_reader(changes)
        self.reading = self.jobs.start("read", Job(lambda job: read(entry, changes)))

    def advance(self) -> None:
        """Take up a reading once it is done."""
        self._keep_a_copy()
        if not (self.is_reading and self.reading and self.reading.done):
            return
        self.is_reading = False
        if reading := self.reading.answer:
            self._file_has_changed = False
            self._begin(reading)
        elif self.session and not self._file_has_changed and not self._is_explaining(self.session):
            self.entry.describe(self.session.scenario)  # The fault is the change's, not the file's.
            self._refuse(self.reading.error or "")
        else:
            self.session = None

    def _is_explaining(self, session: Session) -> bool:
        """Saying what a file holds may take several steps, as a column of statuses needs the meanings of its words."""
        was, now = session.reading.asked, self._asked
        return all(was.get(key) == now.get(key) for key in (was.keys() | now.keys()) - _EXPLAINING_KEYS)

    def _refuse(self, reason: str) -> None:
        """Go back to the last step that worked."""
        assert self.session
        self.history.retract(self.session.last_good)
        self._follow()
        self.refusal = without_keys(reason)
        self.messages.append(self.refusal)

    def _begin(self, reading: Reading) -> None:
        self.messages += take_in_edits(self.entry, reading)
        self.messages += lost_links(self.history.current, reading.naming)
        step = self._simplified(self.history.current.on(reading.naming), reading.values)
        if for_the_reader(step.changes) != reading.asked:
            self.history.current = step
            self._read(step, file_has_changed=True)
            return
        try:
            reading.changed(step.changes)
        except InputError as error:
            self.messages.append(f"Your changes no longer fit the file, and were set aside: {error}")
            step = replace(step, changes=reading.asked)
            self.history.push(step)
        if step.changes.keys() != self.history.current.changes.keys() or self.history.current.naming is None:
            self.history.current = step
        self.session = Session(self.entry, reading, step, self.jobs, self.session)

    def watch(self, with_list: bool) -> bool:
        """Read again whatever has changed on the disk; True if anything has."""
        self._keep_a_copy()
        if self.is_reading or self.reading is None:
            return False
        if self.entry.is_outdated:
            if self.session:
                self.session.wait_for_reading(self.step)
            self._read(self.step, file_has_changed=True)
            return True
        if not with_list or (self._listing and not self._listing.done):
            return False
        changed = self.library.scan(keep=self.entry)
        if outdated := self.library.outdated(but=self.entry):
            self._listing = self.jobs.start("list", Job(lambda job: read_all(outdated, job)))
        return changed or bool(outdated)
