"""The command that a report quotes: the one that was run, without the flags that only shape its output."""

from collections.abc import Mapping, Sequence

from core.frontend.figures import compact
from core.frontend.scenarios import KEYS
from core.frontend.shell import join_command


def command_text(verb: str, sources: Sequence[str], overrides: Mapping[str, object], links: str | None = None) -> str:
    """Quoted for this platform's shell."""
    given = {KEYS[name].flag: value for name, value in overrides.items()}
    words = ["ntd", verb, *sources]
    for flag, value in (given if links is None else given | {"--links": links}).items():
        text = "none" if value is None else str(compact(value) if isinstance(value, float) else value)
        words += [flag] if value is True else [f"{flag}={text}"] if text.startswith("-") else [flag, text]
    return join_command(words)
