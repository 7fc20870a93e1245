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
from numba.core.registry import cpu_target

CORE = Path(__file__).parents[1]
_DECORATOR = re.compile(rb"\n@(?:kernel|inner|inline|intrinsic)\b")
_IMPORT = re.compile(rb"\nfrom core\.([\w.]+) import")
_NOT_COMPILED = ("data.", "compiled.loading")  # A test holds that no kernel uses anything from core.data.
_NO_BEARING = ("NUMBA_DISABLE_JIT", "NUMBA_CACHE_DIR", "NUMBA_NUM_THREADS", "NUMBA_THREADING_LAYER")


def compiled_modules() -> dict[str, Path]:
    """Every module that defines compiled code, wherever it is in the package."""
    files = sorted(file for file in CORE.rglob("*.py") if _DECORATOR.search(file.read_bytes()))
    return {".".join(file.relative_to(CORE.parent).with_suffix("").parts): file for file in files}


def with_imports(files: Iterable[Path], core: Path = CORE) -> list[Path]:
    """These files and all that they import, except what has no part in machine code."""
    found = list(files)
    for file in found:  # The list grows as imports are found.
        for module in _IMPORT.findall(_source(file)):
            imported = core.joinpath(*module.decode().split(".")).with_suffix(".py")
            if imported not in found and not module.decode().startswith(_NOT_COMPILED):
                found.append(imported)
    return found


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
    """Computers that share a home folder may differ in their processors."""
    processor = cpu_target.target_context.codegen().magic_tuple()
    options = sorted(item for item in os.environ.items() if item[0].startswith("NUMBA_") and item[0] not in _NO_BEARING)
    return repr((sys.version, numba.__version__, llvmlite.__version__, np.__version__, processor, options))
