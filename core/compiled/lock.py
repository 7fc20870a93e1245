"""Keeping two processes from compiling the same kernel. That only saves work, so a process may go on without the lock.

A suspended process keeps its locks. So the child that compiles touches a file as a heartbeat, and the others wait only
while that goes on.
"""

import threading
import time
from collections.abc import Iterator, Sequence
from contextlib import AbstractContextManager, contextmanager, nullcontext, suppress
from pathlib import Path

from filelock import FileLock, Timeout

from core.compiled import cache

_BEAT_SECONDS = 0.2
_PATIENCE_SECONDS = 10.0  # Long enough for a child to start on a busy machine.


def lock_on(name: str) -> AbstractContextManager[object]:
    """Wait until this process holds the lock on a kernel, or the kernel is in the cache, or its compilation stalls."""
    for folder in cache.folders():
        with suppress(OSError, NotImplementedError):
            folder.mkdir(parents=True, exist_ok=True)
            return _wait_for_lock(name, folder)
    return nullcontext()


def _wait_for_lock(name: str, folder: Path) -> AbstractContextManager[object]:
    lock = FileLock(folder / f"{name}.lock")
    last_beat, heard_at = None, time.monotonic()
    while time.monotonic() - heard_at < _PATIENCE_SECONDS and cache.read(name) is None:
        with suppress(Timeout):
            return lock.acquire(timeout=_BEAT_SECONDS)
        with suppress(OSError):
            if (beat := (folder / f"{name}.beat").stat().st_mtime_ns) != last_beat:
                last_beat, heard_at = beat, time.monotonic()
    return nullcontext()


@contextmanager
def heartbeat(name: str, folders: Sequence[Path]) -> Iterator[None]:
    """Show the processes that wait for a kernel that it is being compiled."""
    files, done = [folder / f"{name}.beat" for folder in folders], threading.Event()
    thread = threading.Thread(target=_beat, args=(files, done), daemon=True)
    thread.start()
    try:
        yield
    finally:
        done.set()
        thread.join()


def _beat(files: list[Path], done: threading.Event) -> None:
    while not done.wait(_BEAT_SECONDS):
        for file in files:
            with suppress(OSError):
                file.touch()
    for file in files:
        with suppress(OSError):
            file.unlink()
