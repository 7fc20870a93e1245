"""The `ntd` command that computes what the screen shows."""

from collections.abc import Iterable, Mapping

from core.frontend.figures import compact
from core.frontend.scenarios import KEYS
from core.frontend.shell import join_command


def command_line(verb: str, source: str, overrides: Mapping[str, object], *more: str) -> str:
    """Quoted for this platform's shell."""
    words = ["ntd", verb, source]
    for name, key in KEYS.items():
        if name in overrides and key.kind == "switch":
            words += [key.flag if overrides[name] else f"--no-{key.flag[2:]}"]
        elif name in overrides:
            text = argument(name, overrides[name])
            words += [f"{key.flag}={text}"] if text.startswith("-") else [key.flag, text]
    return join_command([*words, *more])


def name_list(names: Iterable[str]) -> str:
    """Joined by commas, with quotes around a name that would otherwise be split or taken for a keyword."""
    return ",".join(
        '"' + name.replace('"', '""') + '"' if set(name) & set(',"') or name.lower() in ("none", "all") else name
        for name in names
    )


def argument(name: str, value: object) -> str:
    """A key's value as it is typed."""
    if isinstance(value, tuple | list):
        return name_list(value) or ("all" if name == "terminals" else "none")
    return "none" if value is None else str(compact(value) if isinstance(value, float) else value)
