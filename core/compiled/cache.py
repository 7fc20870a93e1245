"""Where compiled kernels are kept, and their one-time compilation in a child process.

A child can be stopped at once and leaves the interpreter free to draw; numba in a thread can do neither.
"""

import atexit
import getpass
import hashlib
import os
import platform
import re
import shutil
import subprocess
import sys
import tempfile
import threading
from collections.abc import Iterable, Iterator
from contextlib import suppress
from functools import cache
from importlib.metadata import version
from pathlib import Path

from platformdirs import user_cache_path

_CORE = Path(__file__).parents[1]
_DECORATOR = re.compile(rb"\n@(?:kernel|inner|inline|intrinsic)\b")
_IMPORT = re.compile(rb"\nfrom core\.([\w.]+) import")
_builder: subprocess.Popen[bytes] | None = None
_starting = threading.Lock()


@cache
def compiled_modules() -> dict[str, Path]:
    """Every module that defines compiled code, wherever it is in the package."""
    files = sorted(file for file in _CORE.rglob("*.py") if _DECORATOR.search(file.read_bytes()))
    return {".".join(file.relative_to(_CORE.parent).with_suffix("").parts): file for file in files}


def fingerprint(files: Iterable[Path], core: Path = _CORE) -> str:
    """A hash of these files and all that they import. numba would miss a change in a callee or a constant.

    File times count too, since numba compiles a touched file again, and should do so under our lock.
    """
    digest = hashlib.sha256()
    for file in with_imports(files, core):
        digest.update(f"{file} {file.stat().st_mtime}".encode() + file.read_bytes())
    return digest.hexdigest()[:16]


def with_imports(files: Iterable[Path], core: Path = _CORE) -> list[Path]:
    """These files and all that they import, except `core.data`, of which a test holds that no kernel uses anything."""
    found = list(files)
    for file in found:  # The list grows as imports are found.
        for module in _IMPORT.findall(file.read_bytes()):
            imported = core.joinpath(*module.decode().split(".")).with_suffix(".py")
            if imported not in found and not module.startswith(b"data."):
                found.append(imported)
    return found


@cache
def folder_for(module: str) -> Path:
    """Where one module's kernels are kept, so that an edit recompiles only those that it can affect."""
    return folder() / f"{module}-{fingerprint([compiled_modules()[module]])}"


@cache
def folder() -> Path:
    """A writable folder for the kernels of this installation."""
    installation = f"{_CORE} {sys.version} {platform.machine()} {version('numba')}"
    name = f"kernels-{hashlib.sha256(installation.encode()).hexdigest()[:16]}"
    for root in _roots():
        path = root / name
        with suppress(OSError):
            path.mkdir(parents=True, exist_ok=True)
            tempfile.TemporaryFile(dir=path).close()
            return path
    raise OSError("there is no writable folder for compiled code; set NTD_CACHE_DIR to one")


def _roots() -> Iterator[Path]:
    with suppress(OSError, RuntimeError):
        # Absolute, since the child has another working folder.
        yield Path(os.environ.get("NTD_CACHE_DIR") or user_cache_path("ntd")).expanduser().absolute()
    with suppress(OSError, KeyError):
        spare = Path(tempfile.gettempdir(), f"ntd-cache-{getpass.getuser()}")
        spare.mkdir(mode=0o700, exist_ok=True)
        # Cached kernels are executed, so a folder that somebody else made or can write to is not used.
        if os.name != "posix" or (spare.lstat().st_uid == os.getuid() and not spare.lstat().st_mode & 0o022):
            yield spare
    own = tempfile.mkdtemp(prefix="ntd-")
    atexit.register(shutil.rmtree, own, ignore_errors=True)
    yield Path(own)


@cache
def built_marker() -> Path:
    return folder() / f"built-{fingerprint(compiled_modules().values())}"


def compiling() -> bool:
    """Whether the kernels are still being compiled. The first call starts that, if it is needed.

    Should the child fail, numba compiles each kernel on its first call instead.
    """
    global _builder
    with _starting:
        if _builder is None:
            if built_marker().exists():
                return False
            # The child ends when its standard input closes, so it never outlives this process.
            _builder = subprocess.Popen(
                [sys.executable, "-m", "core.compiled.build"],
                cwd=_CORE.parent,
                env={**os.environ, "NTD_CACHE_DIR": str(folder().parent)},
                stdin=subprocess.PIPE,
                stdout=subprocess.DEVNULL,
                stderr=subprocess.DEVNULL,
                start_new_session=True,
            )
        return _builder.poll() is None
