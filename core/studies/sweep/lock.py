"""A lock on an open file itself. It leaves no second file, and the system lifts it however the process ends."""

import sys
from contextlib import suppress
from typing import BinaryIO

# Windows bars others from reading a locked byte, so the one that is locked lies far beyond the rows.
_LOCKED_BYTE = 2**31 - 2


def try_lock(file: BinaryIO) -> bool:
    """False if the file is locked already. On a file system that has no locks it is always True."""
    try:
        _set_lock(file, True)
    except (BlockingIOError, PermissionError):
        return False
    except OSError:
        pass
    return True


def unlock(file: BinaryIO) -> None:
    """Closing the file does this too, but Windows may take its time over it."""
    with suppress(OSError):
        _set_lock(file, False)


def _set_lock(file: BinaryIO, locked: bool) -> None:
    if sys.platform == "win32":
        import msvcrt

        position = file.tell()
        file.seek(_LOCKED_BYTE)
        try:
            msvcrt.locking(file.fileno(), msvcrt.LK_NBLCK if locked else msvcrt.LK_UNLCK, 1)
        finally:
            file.seek(position)
    else:
        import fcntl

        fcntl.flock(file, (fcntl.LOCK_EX | fcntl.LOCK_NB) if locked else fcntl.LOCK_UN)
