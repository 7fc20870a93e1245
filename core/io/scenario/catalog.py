"""Where scenarios are: those bundled with ntd, and the files in a folder. Nothing here parses one."""

import re
from functools import cache
from pathlib import Path
from typing import NamedTuple

from core.data.errors import InputError, suggestion

_CORE = Path(__file__).parents[2]
_GROUPS = ("backbones", "examples", "networks", "complete", "grids")
_NETWORK_SUFFIXES = {".gml", ".graphml", ".csv", ".tsv", ".xlsx", ".xlsm", ".geojson", ".n2p", ".stp", ".col"}
_NETWORK_SUFFIXES |= {".kml", ".kmz", ".shp", ".gpkg"}
# Other programs use these suffixes too, so the start of the file must look like a network.
_SIGNS = {
    ".toml": rb"(?m)^\W*(network|problem|solver)\b",
    ".json": rb'"(nodes|links|edges|spans|features)"\s*:\s*\[|"multigraph"',
    ".graph": rb"(?m)^NODES\b",
    ".xml": rb"<graphml|<networkStructure|sndlib",
    ".txt": rb"(?im)SNDlib|^\W*(from|source|src|to_node|node.?a|site.?a)\b.*\b(to|target|dst|from_node|node|site)"
    rb"|(^[ \t]*\S+[ \t,;]+\S+([ \t,;]+[0-9.]+)+\s*\n){2}",
}


class Bundled(NamedTuple):
    name: str
    group: str
    path: Path


@cache
def bundled() -> tuple[Bundled, ...]:
    """The bundled scenarios, group by group."""
    # A wheel has them inside `core`, and a checkout beside it.
    root = _CORE / "scenarios" if (_CORE / "scenarios").is_dir() else _CORE.parent / "scenarios"
    return tuple(
        Bundled(path.stem, group, path)
        for group in _GROUPS
        for path in sorted((root / group).glob("*.toml"), key=_natural)
    )


def in_folder(folder: str | Path) -> list[Path]:
    """The scenario and network files directly in a folder, by name. Hidden files and Excel's lock files are skipped."""
    try:
        paths = [path for path in Path(folder).iterdir() if not path.name.startswith((".", "~$"))]
    except OSError as error:
        raise InputError(f"{folder}: cannot list it: {error.strerror}") from None
    return sorted(filter(_could_be_network, paths), key=_natural)


def locate(source: str | Path) -> Path:
    """The file that a path or a bundled scenario's name stands for. A file wins over a bundled name."""
    names = {entry.name: entry.path for entry in bundled()}
    try:
        path = Path(source).expanduser()
        if str(source) in names and not path.is_file():
            return names[str(source)]
        if path.exists():
            return path
        nearby = [str(path.with_name(other.name)) for other in in_folder(path.parent)] if path.parent.is_dir() else []
    except (OSError, RuntimeError, ValueError) as error:  # A name too long, an unknown ~user, a NUL.
        raise InputError(f"{source}: cannot read it: {getattr(error, 'strerror', error)}") from None
    hint = suggestion(str(source), [*nearby, *names]) or "; `ntd list` shows the bundled ones"
    raise InputError(f"{source}: no such file or bundled scenario{hint}")


def _could_be_network(path: Path) -> bool:
    suffix = path.suffix.lower()
    try:
        if suffix not in _SIGNS:
            return suffix in _NETWORK_SUFFIXES and path.is_file()
        if not path.is_file():
            return False
        with path.open("rb") as file:
            return bool(re.search(_SIGNS[suffix], file.read(4096).replace(b"\0", b"")))
    except OSError:
        return False


def _natural(path: Path) -> list[str]:
    """Sorts k6 before k10."""
    return [part.zfill(12) if part.isdigit() else part for part in re.split("([0-9]+)", path.stem.casefold())]
