"""The files of compiled kernels. Each starts with a checksum, since damaged machine code would crash the process."""

import atexit
import getpass
import hashlib
import os
import re
import secrets
import shutil
import tempfile
import time
from collections.abc import Iterator, Sequence
from contextlib import suppress
from functools import cache
from pathlib import Path

from platformdirs import user_cache_path

from core.data.errors import NtdError
from core.data.units import SECONDS_A_DAY

_DAYS_KEPT = 30
_CHECKSUM_BYTES = 32
_OLD_FOLDER = re.compile("kernels-[0-9a-f]{16}")  # As version 0.1.0 made them, one for each installation.
_OWN_FILE = re.compile(r"core\.[\w.]+-[0-9a-f]{20}(\.lock|\.beat|\.[0-9a-f]+\.part)?")


def folders() -> Iterator[Path]:
    """Where kernels are looked for, and the first that takes one is where it is kept."""
    with suppress(OSError, RuntimeError):
        # Absolute, since this process may change its working folder after it has started one that compiles.
        yield Path(os.environ.get("NTD_CACHE_DIR") or user_cache_path("ntd")).expanduser().absolute() / "kernels"
    with suppress(OSError, KeyError):
        yield _spare_root() / "kernels"


def _spare_root() -> Path:
    spare = Path(tempfile.gettempdir(), f"ntd-cache-{getpass.getuser()}")
    spare.mkdir(mode=0o700, exist_ok=True)
    # Kernels are executed, so a folder that somebody else made or can write to is not used.
    if os.name != "posix" or (spare.lstat().st_uid == os.getuid() and not spare.lstat().st_mode & 0o022):
        return spare
    return _own_root()


@cache
def _own_root() -> Path:
    own = tempfile.mkdtemp(prefix="ntd-")
    atexit.register(shutil.rmtree, own, ignore_errors=True)
    return Path(own)


def holds(name: str) -> bool:
    return any(os.path.isfile(folder / name) for folder in folders())  # noqa: PTH113 - Path's raises if access is denied


def read(name: str) -> bytes | None:
    """A kernel's code, or None if it is missing or damaged."""
    for folder in folders():
        with suppress(OSError):
            content = (folder / name).read_bytes()
            checksum, code = content[:_CHECKSUM_BYTES], content[_CHECKSUM_BYTES:]
            if checksum == _checksum(name, code):
                _mark_as_used(folder / name)
                return code
    return None


def _checksum(name: str, code: bytes) -> bytes:
    return hashlib.sha256(name.encode() + code).digest()


def _mark_as_used(file: Path) -> None:
    with suppress(OSError):
        if time.time() - file.stat().st_mtime > SECONDS_A_DAY:
            file.touch()


def write(name: str, code: bytes, places: Sequence[Path]) -> None:
    """Write a kernel into the first of these folders that takes it. Raises NtdError if none does."""
    faults = []
    for folder in places:
        partial = folder / f"{name}.{secrets.token_hex(4)}.part"
        try:
            folder.mkdir(parents=True, exist_ok=True)
            partial.write_bytes(_checksum(name, code) + code)
            partial.replace(folder / name)
            return
        except OSError as error:
            faults.append(f"{folder}: {error.strerror}")
            with suppress(OSError):
                partial.unlink()
    raise NtdError(f"cannot keep the compiled solver ({'; '.join(faults)}); free some space, or set NTD_CACHE_DIR")


def remove_unused() -> None:
    """Remove what no installation has used for a month, such as the kernels of earlier versions."""
    for folder in folders():
        try:
            paths = [*folder.glob("core.*"), *folder.parent.glob("kernels-*")]
        except OSError:  # Such as a folder that this user may not enter.
            continue
        for path in paths:
            with suppress(OSError):
                if _OWN_FILE.fullmatch(path.name) and _is_unused(path):
                    path.unlink()
                elif _OLD_FOLDER.fullmatch(path.name) and all(map(_is_unused, filter(Path.is_file, path.rglob("*")))):
                    shutil.rmtree(path)


def _is_unused(file: Path) -> bool:
    status = file.stat()
    return time.time() - max(status.st_mtime, status.st_atime) > _DAYS_KEPT * SECONDS_A_DAY
