"""The keys that a scenario file sets, without reading its network."""

from collections.abc import Mapping
from pathlib import Path
from typing import Any

from core.io import readers
from core.io.draft import Report
from core.io.scenario.document import read_document
from core.io.text import decode, read_bytes


def written_keys(path: Path, overrides: Mapping[str, Any]) -> dict[str, Any] | None:
    """Typed values by their keys' names, or None if the file is a bare network. Keys with a fault are left out."""
    data = read_bytes(path)
    if not readers.is_scenario(data, path, overrides.get("file_format")):
        return None
    return read_document(decode(data, overrides.get("encoding"), Report()), Report()).values
