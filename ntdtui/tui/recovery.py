"""A copy of all unsaved work in the user's state folder, written as it changes, so that no way of dying loses it.

Each scenario's work is a file of its own. An app holds a lock on each of its files, which the system lifts however the
app ends, and which so tells what was left behind from what another app is working on.
"""

import secrets
from collections.abc import Iterable, Iterator, Mapping
from concurrent.futures import ThreadPoolExecutor
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from platformdirs import user_state_path

from core import InputError
from ntdtui.tui.history import Step
from ntdtui.tui.jobs import explain
from ntdtui.tui.library import Entry
from ntdtui.tui.unsaved import NewerFormat, Work, text_of, work_in


class Copy:
    """One file of unsaved work, with its lock."""

    def __init__(self, path: Path) -> None:
        from filelock import FileLock  # The first screen does not wait for it.

        self.path = path
        self._lock = FileLock(path.with_suffix(".lock"), thread_local=False)

    def claim(self) -> bool:
        """False if another app holds it. Where files cannot be locked, all seem free."""
        from filelock import Timeout

        try:
            self._lock.acquire(blocking=False)
        except Timeout:
            return False
        except (OSError, NotImplementedError):
            pass
        return True

    def release(self) -> None:
        self._lock.release()

    def remove(self) -> None:
        with suppress(OSError):
            self.path.unlink(missing_ok=True)
        self.release()
        with suppress(OSError):
            self.path.with_suffix(".lock").unlink(missing_ok=True)


class Found(NamedTuple):
    """Another app's work. Unless that app `is_running`, the copy is claimed until it is released or removed."""

    work: Work
    copy: Copy
    written_at: float
    is_running: bool


class Recovery:
    """The keeper of this app's copies. One thread writes them, in order. `messages` are for the user."""

    def __init__(self) -> None:
        self.folder = user_state_path("ntd") / "unsaved"
        self.messages: list[str] = []
        self._writer = ThreadPoolExecutor(1, "ntd-recovery")
        self._kept: dict[Entry, object] = {}
        self._copies: dict[Entry, Copy] = {}
        self._has_failed = False

    def keep(self, entries: Iterable[Entry]) -> None:
        """Bring the copies up to date. It is called often, so it writes only what differs."""
        for entry in entries:
            state = (entry.overrides, entry.history.current, entry.files) if entry.has_unsaved_work else None
            if state != self._kept.get(entry):
                self._kept[entry] = state
                if state:
                    self._writer.submit(self._write, entry, *state)
                else:
                    self._writer.submit(self._remove, entry)

    def take_over(self, found: Found) -> None:
        """Remove another app's copy, once `keep` has made our own of the same work."""
        if not found.is_running:
            self._writer.submit(lambda: found.copy.release() if self._has_failed else found.copy.remove())

    def close(self, is_given_up: bool) -> None:
        """Finish writing. The copies stay for the next start, unless the user has given the work up."""
        self._writer.shutdown()
        for copy in self._copies.values():
            if is_given_up:
                copy.remove()
            else:
                copy.release()

    def _write(self, entry: Entry, flags: Mapping[str, object], step: Step, files: Mapping[Path, object]) -> None:
        from core.io.output import write_file

        try:
            text = text_of(Work.of(entry.lasting_source, flags, step, files))
            self.folder.mkdir(mode=0o700, parents=True, exist_ok=True)
            if entry not in self._copies:
                self._copies[entry] = Copy(self.folder / f"{secrets.token_hex(8)}.toml")
                self._copies[entry].claim()
            write_file(self._copies[entry].path, text)
        except Exception as error:  # noqa: BLE001 - whatever prevents the copy, the user must know that there is none
            if not self._has_failed:
                self.messages.append(f"No copy of unsaved work can be kept, so save often: {explain(error)}")
            self._has_failed = True

    def _remove(self, entry: Entry) -> None:
        if copy := self._copies.pop(entry, None):
            copy.remove()

    def left_by_others(self) -> list[Found]:
        """The oldest first, so that the latest work is restored last. A damaged file is renamed, and reported."""
        return sorted(self._found(), key=lambda found: found.written_at)

    def _found(self) -> Iterator[Found]:
        paths: list[Path] = []
        with suppress(OSError):
            paths = list(self.folder.glob("*.toml"))
        own = {copy.path for copy in list(self._copies.values())}
        for copy in (Copy(path) for path in paths if path not in own):
            is_running = not copy.claim()
            try:
                yield Found(work_in(copy.path.read_bytes()), copy, copy.path.stat().st_mtime, is_running)
            except FileNotFoundError:  # Its app has just saved it.
                copy.remove()
            except (OSError, NewerFormat) as error:
                copy.release()
                self.messages.append(f"The unsaved work in {copy.path} cannot be offered: {explain(error)}")
            except InputError:
                with suppress(OSError):
                    aside = copy.path.replace(copy.path.with_suffix(".damaged"))
                    copy.remove()
                    self.messages.append(f"A copy of unsaved work is damaged, and was set aside as {aside}")
