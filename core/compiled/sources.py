"""The modules that hold compiled code, and a hash of all that a kernel's machine code depends on."""

import hashlib
import os
import re
import sys
from collections.abc import Iterable
from functools import cache
from pathlib import Path

import llvmlite
import numba
import numpy as np
from llvmlite.binding import get_process_triple
from numba.core.registry import cpu_target

from core.compiled.imports import imported_files

CORE = Path(__file__).parents[1]
_DECORATOR = re.compile(rb"\n@(?:kernel|inner|inline|generic|intrinsic)\b")
_NOT_COMPILED = ("data/", "compiled/loading.py")  # A test holds that no kernel uses anything from core.data.
_NO_BEARING = ("NUMBA_DISABLE_JIT", "NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER")


def compiled_modules() -> dict[str, Path]:
    """Every module that defines compiled code, wherever it is in the package."""
    files = sorted(file for file in CORE.rglob("*.py") if _DECORATOR.search(file.read_bytes()))
    return {".".join(file.relative_to(CORE.parent).with_suffix("").parts): file for file in files}


def with_imports(files: Iterable[Path], core: Path = CORE) -> list[Path]:
    """These files and all that they import, except what has no part in machine code."""
    found = list(files)
    seen = set(found)
    for file in found:  # The list grows as imports are found.
        new = [imported for imported in _imports(file, core) if imported not in seen]
        found += new
        seen.update(new)
    return found


@cache
def _imports(file: Path, core: Path) -> list[Path]:
    files = imported_files(_source(file), file, core)
    return [each for each in files if not each.relative_to(core).as_posix().startswith(_NOT_COMPILED)]


@cache
def _source(file: Path) -> bytes:
    return file.read_bytes()


@cache
def fingerprint(file: Path, core: Path = CORE) -> str:
    """A hash of a module, its imports and the platform. numba would miss a change in a callee or a constant."""
    digest = hashlib.sha256(_platform().encode())
    for source in with_imports([file], core):
        digest.update(_source(source))
    return digest.hexdigest()[:20]


@cache
def _platform() -> str:
    options = sorted(numba_options().items())
    return repr((sys.version, numba.__version__, llvmlite.__version__, np.__version__, get_process_triple(), options))


@cache
def numba_options() -> dict[str, str]:
    """The environment variables with which this process has its kernels compiled. Later changes do not count.

    They name the processor, since computers that share a home folder may differ in theirs.
    """
    given = {name: value for name, value in os.environ.items() if name.startswith("NUMBA_") and name not in _NO_BEARING}
    _, processor, features = cpu_target.target_context.codegen().magic_tuple()
    return given | {"NUMBA_CPU_NAME": processor, "NUMBA_CPU_FEATURES": features}
