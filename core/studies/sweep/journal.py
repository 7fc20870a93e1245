"""A sweep's file. Each row is appended and synced when its run ends, and the rows are sorted when the sweep does."""

import os
import sys
from collections.abc import Iterable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Literal

from core.data.errors import InputError
from core.io.output import check_target, write_file
from core.io.writers.csv import marked_for_excel
from core.studies.sweep.lock import try_lock, unlock
from core.studies.sweep.plan import Sweep
from core.studies.sweep.recovery import recover
from core.studies.sweep.rows import SweepRow, csv_header

SUFFIXES = (".csv", ".json", ".jsonl")
Mode = Literal["new", "resume", "replace"]


class Journal:
    """A sweep's open file.

    `rows` holds the finished runs by number. A run that failed is not among those read back, so it is tried again.

    A file that is refused is left exactly as it was.
    """

    def __init__(self, path: Path, sweep: Sweep, mode: Mode = "new", inputs: Iterable[Path] = ()) -> None:
        check_target(path, inputs, SUFFIXES)
        self.path, self._sweep = path, sweep
        self.is_csv = path.suffix.lower() == ".csv"
        self.rows: dict[int, SweepRow] = {}
        self._header = csv_header(sweep) if self.is_csv else ""
        with self._naming_the_file():
            self._file = path.open("a+b", buffering=0)
            if not try_lock(self._file):
                self._file.close()
                raise InputError("another sweep is writing to it; wait for that one, or choose another file")
            try:
                self._begin(mode)
            except BaseException:
                self.close()
                raise

    def _begin(self, mode: Mode) -> None:
        if mode == "new" and self._file.seek(0, os.SEEK_END):
            raise InputError("it exists already; add --resume to continue it, or --force to replace it")
        whole = 0
        if mode == "resume":
            self._file.seek(0)
            self.rows, whole = recover(self._file.read(), self._sweep, self.is_csv)
        self._file.truncate(whole)
        if not whole:
            self._append(self._header)

    def add(self, row: SweepRow) -> None:
        with self._naming_the_file():
            self._append(self._text(row))
        self.rows[row.number] = row

    def sort(self) -> None:
        """Rewrite the file, whole or not at all, in the order of the runs. No row may be added after this."""
        text = self._header + "".join(self._text(self.rows[number]) for number in sorted(self.rows))
        if sys.platform == "win32":  # There an open file cannot be replaced.
            self.close()
        write_file(self.path, marked_for_excel(text))

    def close(self) -> None:
        if not self._file.closed:
            unlock(self._file)
            self._file.close()

    def _text(self, row: SweepRow) -> str:
        return row.csv if self.is_csv else row.json or ""

    def _append(self, text: str) -> None:
        data = text.encode()
        while data:
            data = data[self._file.write(data) :]
        os.fsync(self._file.fileno())

    @contextmanager
    def _naming_the_file(self) -> Iterator[None]:
        try:
            yield
        except InputError as error:
            raise error.within(self.path) from None
        except OSError as error:
            raise InputError(f"{self.path}: cannot write it: {error.strerror}") from None
