"""The scenarios that the app offers: the user's files, then the bundled ones."""

from collections.abc import Iterable, Mapping, Sequence
from contextlib import suppress
from dataclasses import dataclass, field
from pathlib import Path
from typing import Any, NamedTuple

from core import InputError, Objective, Observer, Scenario
from core.io.contents import Contents
from core.io.scenario.catalog import bundled, in_folder, locate
from core.io.scenario.keys import KEYS
from ntdtui.tui.history import History, Step
from ntdtui.tui.jobs import explain
from ntdtui.tui.naming import Naming

OWN_FILES = "your files"
Stamp = tuple[tuple[int, int] | None, ...]


def stamp(paths: Iterable[Path]) -> Stamp:
    """Differs whenever one of the files has changed, come or gone."""
    return tuple(map(_state, paths))


def _state(path: Path) -> tuple[int, int] | None:
    try:
        status = path.stat()
    except OSError:
        return None
    return status.st_mtime_ns, status.st_size


class Pinned(NamedTuple):
    """Only its links are kept, since its figures depend on what is asked."""

    ids: frozenset[str]
    naming: Naming


class Loaded(NamedTuple):
    scenario: Scenario
    naming: Naming


class Shown(NamedTuple):
    """An entry's `written` keys and its rules, as they were when it was last on the screen."""

    written: Mapping[str, Any]
    rules: Step


@dataclass(eq=False)
class Entry:
    """A scenario in the app's list, with the user's work on it.

    `source` is what a command would be given. The fields from `written` on are known once it has been read;
    that one holds the keys that the file and the overrides set.
    """

    source: str
    path: Path
    group: str = OWN_FILES
    overrides: Mapping[str, object] = field(default_factory=dict)
    history: History = field(default_factory=History)
    pinned: Pinned | None = None
    shown: Shown | None = None
    written: Mapping[str, Any] = field(default_factory=dict)
    is_scenario: bool = True
    size: tuple[int, int] | None = None
    objective: Objective | None = None
    about: str = ""
    error: str | None = None
    contents: Contents = field(default_factory=Contents)
    _watched: tuple[Sequence[Path], Stamp] | None = None

    @property
    def name(self) -> str:
        return self.path.name if self.group == OWN_FILES else self.source

    @property
    def has_unsaved_work(self) -> bool:
        return self.history.is_unsaved or self.history.has_unsaved_trial

    @property
    def is_outdated(self) -> bool:
        """Whether it is unread, or one of its files has changed since."""
        return self._watched is None or stamp(self._watched[0]) != self._watched[1]

    @property
    def files(self) -> dict[Path, tuple[int, int] | None]:
        """Those that were read, each with its state at the time."""
        return dict(zip(*self._watched, strict=True)) if self._watched else {}

    @property
    def lasting_source(self) -> str:
        """What names it in any folder."""
        return str(self.path.absolute()) if self.group == OWN_FILES else self.source

    def load(self, changes: Mapping[str, object], to_solve: bool = True, contents: Contents | None = None) -> Loaded:
        from core.io.scenario.loading import read_scenario  # The first screen does not wait for the readers.

        source = self.source if self.group == OWN_FILES else self.path
        read = read_scenario(source, {**self.overrides, **changes}, to_solve, contents)
        return Loaded(read.scenario, Naming(read.scenario.network, read.listed))

    def read(self, changes: Mapping[str, object]) -> Loaded:
        """Load it with these changes to how it is read, and remember what the list shows of it."""
        files = self._watched[0] if self._watched else [self.path]
        self._watched = files, stamp(files)  # Taken first, so that a change during the reading is noticed.
        contents = Contents()
        try:
            self._read_keys(changes)
            loaded = self.load(changes, contents=contents)
        except Exception as error:
            self.size, self.objective, self.error = None, None, explain(error)
            raise
        finally:
            self.contents = contents
        if list(sources := loaded.scenario.sources) != list(files):
            self._watched = sources, stamp(sources)
        self.describe(loaded.scenario)
        return loaded

    def describe(self, scenario: Scenario) -> None:
        """Keep what the list shows of it."""
        self.size = len(scenario.network.nodes), len(scenario.network.links)
        self.objective, self.error = scenario.goal, None
        title = "" if scenario.name == self.path.stem else scenario.name
        self.about = ": ".join(filter(None, (title, " ".join(scenario.description.split()))))

    def _read_keys(self, changes: Mapping[str, object]) -> None:
        from core.io.scenario.written import written_keys

        with suppress(InputError):  # Loading says it better.
            written = written_keys(self.path, {**self.overrides, **changes})
            self.written, self.is_scenario = {**(written or {}), **self.overrides}, written is not None


class Library:
    """The overrides go with the paths given or, if there are none, with every scenario."""

    def __init__(self, paths: Sequence[str] = (), overrides: Mapping[str, object] | None = None) -> None:
        if "-" in paths:
            raise InputError("the app reads keys from standard input, so it cannot read a scenario there; name a file")
        self._overrides = overrides or {}
        given = [locate(path) for path in paths]
        self._bundled = [
            Entry(name, path, group, self._overrides if path in given or not paths else {})
            for name, group, path in bundled()
        ]
        self._folders = [path for path in given if path.is_dir()] if paths else [Path()]
        self._listed: Stamp | None = None
        self._own: list[Entry] = []
        named = [self.entry_for(path, self._overrides) for path in given if not path.is_dir()]
        self.scan()
        self.is_single = len(named) == len(paths) == 1
        self.first = (named or (self._own if paths else []) or self._bundled)[0]

    @property
    def entries(self) -> list[Entry]:
        return [*self._own, *self._bundled]

    def entry_for(self, path: Path, overrides: Mapping[str, object] | None = None) -> Entry:
        """The entry of a file, which is added if it is new."""
        if known := next((entry for entry in self.entries if entry.path.absolute() == path.absolute()), None):
            return known
        self._own.append(Entry(_as_argument(path), path, OWN_FILES, overrides or {}))
        return self._own[-1]

    def scan(self, keep: Entry | None = None) -> bool:
        """Take in the files that have come to the folders or left them; True if there may be any."""
        before, self._listed = self._listed, stamp(self._folders)
        if before == self._listed:
            return False
        self._own = [entry for entry in self._own if entry is keep or entry.has_unsaved_work or _state(entry.path)]
        known = {entry.path.absolute() for entry in self.entries}
        for folder in self._folders:
            try:
                found = [path for path in in_folder(folder) if path.absolute() not in known]
            except InputError:  # It was removed, or may not be listed.
                continue
            self._own += [Entry(_as_argument(path), path, OWN_FILES, self._overrides) for path in found]
        return True

    def outdated(self, but: Entry | None) -> list[Entry]:
        return [entry for entry in self.entries if entry is not but and entry.is_outdated]


def read_all(entries: Iterable[Entry], observer: Observer) -> None:
    """Read each entry for its size and objective."""
    for entry in entries:
        if observer.should_stop():
            return
        try:
            changes = entry.history.current.changes
            entry.read({key: value for key, value in changes.items() if KEYS[key].table == "network"})
        except Exception:  # noqa: BLE001 - the entry keeps its error for the list to show
            continue


def _as_argument(path: Path) -> str:
    return f"./{path}" if str(path).startswith(("-", "~")) else str(path)
