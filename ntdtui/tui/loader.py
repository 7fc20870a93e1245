"""Which scenario is open, and keeping it and the list in step with the disk."""

from core import Scenario
from ntdtui.tui.jobs import Job, Jobs
from ntdtui.tui.library import Entry, Library, describe
from ntdtui.tui.session import Session
from ntdtui.tui.site_defaults import SiteDefault, site_defaults

Reading = tuple[Scenario, dict[str, SiteDefault]]


def _read(entry: Entry) -> Reading:
    scenario = entry.read()
    return scenario, site_defaults(entry, scenario)


class ScenarioLoader:
    """Holds the open scenario. `session` is None while the entry is being read, and when it cannot be."""

    def __init__(self, library: Library, jobs: Jobs) -> None:
        self.library, self.jobs = library, jobs
        self.entry = library.first
        self.session: Session | None = None
        self.reading: Job[Reading] | None = None
        self._earlier: Session | None = None
        self._listing: Job[None] | None = None

    def open(self, entry: Entry, keep_changes: bool = False) -> None:
        self._earlier = (self.session or self._earlier) if keep_changes else None
        self.entry, self.session = entry, None
        self.jobs.cancel_all(but="list")
        self.reading = self.jobs.start("read", Job(lambda observer: _read(entry)))

    def advance(self) -> None:
        """Start solving once the reading is done."""
        if self.session is None and self.reading and self.reading.answer:
            self.session = Session(self.entry, *self.reading.answer, self.jobs, self._earlier)

    def watch(self, with_list: bool) -> bool:
        """Read again whatever has changed on the disk; True if anything has."""
        if not (self.reading and self.reading.done):
            return False
        if self.entry.is_outdated:
            self.open(self.entry, keep_changes=True)
            return True
        # Reading the list would take half of the interpreter from a solver that is still loading.
        is_loading = self.session and not self.session.solve.done and self.session.solve.stage is None
        if not with_list or is_loading or (self._listing and not self._listing.done):
            return False
        changed = self.library.scan(keep=self.entry)
        if outdated := self.library.outdated(but=self.entry):
            self._listing = self.jobs.start("list", Job(lambda observer: describe(outdated, observer)))
        return changed or bool(outdated)
