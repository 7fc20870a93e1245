"""Reading a scenario's text back before it is saved, since tomlkit has been known to garble an unusual layout."""

import tomllib
from pathlib import Path
from typing import Any

from core.data.errors import InputError


def plain_values(text: str) -> dict[str, Any]:
    """The values in TOML text. A NaN stays as text, since it would not equal itself."""
    return tomllib.loads(text, parse_float=lambda digits: digits if "nan" in digits else float(digits))


def check_text(text: str, target: str | Path, intended: dict[str, Any] | None = None) -> None:
    """Raise InputError unless the text is TOML, and holds the `intended` values if they are given."""
    try:
        values = plain_values(text.encode("utf-8", "replace").decode())  # As it will be written.
    except tomllib.TOMLDecodeError:
        values = None
    if values is None or (intended is not None and _filled(values) != _filled(intended)):
        raise InputError(
            f"{target}: nothing was written, since the saved text would not read back as this scenario; "
            "edit the file by hand, or use `ntd import`"
        )


def _filled(document: dict[str, Any]) -> dict[str, Any]:
    """An empty table means the same as none, and one of dotted keys goes with its last key."""
    return {name: value for name, value in document.items() if value != {}}
