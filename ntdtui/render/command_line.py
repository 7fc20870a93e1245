"""The `ntd` command that computes what a report or the screen shows."""

from collections.abc import Iterable, Mapping, Sequence

from core import Network
from core.io.numbers import compact
from core.io.scenario.keys import KEYS
from core.io.shell import join_command
from core.report.designs import cancellations


def command_line(verb: str, source: str, overrides: Mapping[str, object], *more: str) -> str:
    """The command with a flag for each override, quoted for this platform's shell."""
    return join_command(["ntd", verb, source, *_flags(overrides), *more])


def command_text(
    verb: str, sources: Sequence[str], overrides: Mapping[str, object], *links: str | None, cancel: str | None = None
) -> str:
    """The command that was run, without the flags that only shape its output. `links` has the text of each --links."""
    words = ["ntd", verb, *sources, *_flags(overrides)]
    words += [word for text in links if text is not None for word in _flag("--links", text)]
    return join_command(words if cancel is None else [*words, *_flag("--cancel", cancel)])


def _flags(overrides: Mapping[str, object]) -> list[str]:
    words = []
    for name, key in KEYS.items():
        if name in overrides and key.kind == "switch":
            words.append(key.flag if overrides[name] else f"--no-{key.flag[2:]}")
        elif name in overrides:
            words += _flag(key.flag, argument(name, overrides[name]))
    return words


def _flag(flag: str, text: str) -> list[str]:
    return [f"{flag}={text}"] if text.startswith("-") else [flag, text]


def design_flags(network: Network, ids: Iterable[str]) -> list[str]:
    """The flags that name a design by the links that it builds, and any that it cancels."""
    links = network.select(ids)
    flags = ["--links=" + name_list(link.id for link in links if not link.existing)]
    if cancelled := cancellations(network, [link.id for link in links]):
        flags.append("--cancel=" + name_list(link.id for link in cancelled))
    return flags


def name_list(names: Iterable[str]) -> str:
    """The names joined by commas, with quotes around one that would be split or taken for a keyword."""
    return ",".join(
        '"' + name.replace('"', '""') + '"' if set(name) & set(',"') or name.lower() in ("none", "all") else name
        for name in names
    )


def argument(name: str, value: object) -> str:
    """A key's value as it is typed."""
    if isinstance(value, tuple | list) and KEYS[name].kind == "amounts":
        return ",".join(str(compact(amount)) for amount in value) or "none"
    if isinstance(value, tuple | list):
        return name_list(value) or ("all" if name == "terminals" else "none")
    if value is None:
        return KEYS[name].unset_word
    return str(compact(value) if isinstance(value, float) else value)
