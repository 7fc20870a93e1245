"""A hash of ntd's source code. It tells apart the commits that share a version number."""

import hashlib
from functools import cache
from pathlib import Path

_ROOT = Path(__file__).parents[3]
_PACKAGES = ("core", "ntdtui")  # Workers run functions of both.


@cache
def source_hash(root: Path = _ROOT) -> str:
    """The same for the same code, wherever it is installed and whatever its line ends.

    It is computed once, so a worker that is upgraded but not restarted keeps the hash of the code that it runs.
    """
    digest = hashlib.sha256()
    names = sorted(file.relative_to(root).as_posix() for name in _PACKAGES for file in (root / name).rglob("*.py"))
    for name in names:
        if "/." not in name:  # Editors leave hidden copies.
            digest.update(name.encode() + b"\0" + (root / name).read_bytes().replace(b"\r\n", b"\n") + b"\0")
    return digest.hexdigest()
