"""The app's colours, and remembering the user's choice of them."""

from contextlib import suppress
from dataclasses import replace
from pathlib import Path

from platformdirs import user_config_path
from rich.terminal_theme import TerminalTheme
from textual.theme import BUILTIN_THEMES

DEFAULT = "tokyo-night"
VARIABLES = {"rule": "#5a6080"}  # What the stylesheet needs beyond a built-in theme.

# For 16 colours and for none: the terminal's own palette, with cursors that show without it.
TERMINAL = replace(
    BUILTIN_THEMES["ansi-dark"],
    name="terminal",
    primary="ansi_cyan",
    variables=BUILTIN_THEMES["ansi-dark"].variables
    | {"rule": "ansi_bright_black", "border-blurred": "ansi_bright_black"}
    | {
        f"{cursor}-{part}": value
        for cursor in ("block-cursor", "block-cursor-blurred", "input-cursor")
        for part, value in (("foreground", "ansi_default"), ("background", "ansi_default"), ("text-style", "reverse"))
    },
)

# What the renderers' red, green, yellow, blue, magenta and cyan become in a dark theme.
_HUES = [(247, 118, 142), (158, 206, 106), (224, 175, 104), (122, 162, 247), (219, 140, 247), (125, 207, 255)]
DARK_PALETTE = TerminalTheme(
    (26, 27, 38), (200, 208, 240), [(26, 27, 38), *_HUES, (200, 208, 240)], [(104, 112, 150), *_HUES, (255, 255, 255)]
)


def _file() -> Path:
    return user_config_path("ntd") / "theme"


def remembered() -> str:
    with suppress(OSError, UnicodeError):
        return _file().read_text(encoding="utf-8").strip()
    return DEFAULT


def remember(name: str) -> None:
    """A home that cannot be written to only means that the choice is forgotten."""
    with suppress(OSError):
        _file().parent.mkdir(parents=True, exist_ok=True)
        _file().write_text(f"{name}\n", encoding="utf-8")
