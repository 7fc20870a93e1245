"""Saving changed settings as a scenario file, with its comments and layout kept."""

import os
from collections.abc import Mapping, Sequence
from pathlib import Path
from typing import Any

import tomlkit
from tomlkit.exceptions import TOMLKitError

from core.data.errors import InputError
from core.io import readers
from core.io.draft import Report
from core.io.numbers import compact
from core.io.output import check_target, write_file
from core.io.scenario.catalog import bundled, locate
from core.io.scenario.comments import with_comments_of
from core.io.scenario.demands import displaced_keys
from core.io.scenario.keys import ALIASES, KEYS, RULES, parse_overrides
from core.io.scenario.link_names import LinkNames
from core.io.scenario.loading import Reading, read_scenario
from core.io.scenario.read_back import check_text, plain_values
from core.io.scenario.rules import resolved
from core.io.text import decode, read_bytes
from core.io.writers.toml import scenario_text

_PATH_KEYS = ("file", *(key.name for key in KEYS.values() if key.kind == "path"))


def save(source: str | Path, overrides: Mapping[str, object], target: str | Path) -> None:
    """Write a scenario that loads as `load(source, overrides)` does.

    The target may be the scenario file itself, but never a bundled one or a network file that it reads.
    A source that is a network file is named by the new scenario, and not copied into it.
    Links that are named by position get names that outlast a change to the rows.
    """
    reading, changes = read_scenario(source, overrides, to_solve=False), parse_overrides(overrides)
    scenario = reading.scenario
    path = None if source == "-" else locate(source)
    data = read_bytes(path)
    is_scenario = readers.is_scenario(data, path, changes.get("file_format"))
    inputs = scenario.sources[1:] if is_scenario and path else scenario.sources
    check_target(target, [*inputs, *(entry.path for entry in bundled())], suffixes=(".toml",))
    folder = Path(target).expanduser().absolute().parent
    if is_scenario:
        if changes.get("file_format") == "toml":
            del changes["file_format"]
        original = decode(data, changes.get("encoding"), Report())
        text, intended = _edited(original, source, changes, reading, path.parent if path else Path(), folder)
        if b"\r\n" in data:
            text = text.replace("\n", "\r\n")
    elif path:
        bare = tomlkit.dumps({"name": scenario.name, "problem": {}, "network": {"file": _relative(path, folder)}})
        text, intended = _edited(bare, source, changes, reading, folder, folder)
    else:  # A network that was piped in has no file to name.
        text, intended = scenario_text(scenario), None
    check_text(text, target, intended)
    write_file(target, text)


def _edited(
    original: str, source: str | Path, changes: dict[str, Any], reading: Reading, old_folder: Path, new_folder: Path
) -> tuple[str, dict[str, Any]]:
    """The text with the changes, and the values that it must hold: the same edits, made to plain dictionaries."""
    document, intended = _parsed(original, source), plain_values(original)
    for name in (*RULES, "start"):
        if words := changes[name] if name in changes else _written(intended, name):
            changes = changes | {name: _lasting(name, words, reading)}
    _edit(document, changes, old_folder, new_folder)
    _edit(intended, changes, old_folder, new_folder)
    return with_comments_of(original, tomlkit.dumps(document)), intended


def _edit(document: Any, changes: Mapping[str, Any], old_folder: Path, new_folder: Path) -> None:
    for table in ("network", "problem"):
        _move_paths(document.get(table, {}), old_folder, new_folder)
    for name in displaced_keys(changes):
        if name in document.get("problem", {}) and name not in changes:
            del document["problem"][name]
    for name, value in changes.items():
        is_path = name in _PATH_KEYS and value
        _assign(document, name, _relative(Path(value).expanduser(), new_folder) if is_path else value)


def _written(document: Any, name: str) -> Any:
    value = document.get(KEYS[name].section, {}).get(name)
    return None if value is None else KEYS[name].parse(value.unwrap() if hasattr(value, "unwrap") else value)


def _lasting(key: str, words: Sequence[str], reading: Reading) -> tuple[str, ...]:
    """The words with a lasting name for each id. Ends stay as the user wrote them, and so do a file's own numbers."""
    network = reading.listed
    names = LinkNames(network)

    def lasting(word: str) -> str:
        if word.isdecimal() and word not in names.by_id:  # The position of a link that has another id.
            (word,) = resolved(key, [word], network, Report())
        is_kept = word not in names.by_id or (word.isdecimal() and word in reading.own_ids)
        return word if is_kept else names.name_of(word)

    return tuple(map(lasting, words))


def _parsed(text: str, source: str | Path) -> tomlkit.TOMLDocument:
    try:
        return tomlkit.parse(text)
    except TOMLKitError as error:
        raise InputError(f"{source}: cannot save it with its comments: {error}; use `ntd import`") from None


def _move_paths(table: Any, old_folder: Path, new_folder: Path) -> None:
    if old_folder.resolve() != new_folder.resolve():
        for name in _PATH_KEYS:
            written = str(table.get(name, "none")).replace("\\", "/")
            if written.lower() != "none" and not (written.startswith("~/") or Path(written).is_absolute()):
                table[name] = _relative(old_folder / written, new_folder)


def _relative(path: Path, folder: Path) -> str:
    try:
        return Path(os.path.relpath(path.parent.resolve() / path.name, folder.resolve())).as_posix()
    except ValueError:  # On Windows, another drive.
        return path.resolve().as_posix()


def _assign(document: Any, name: str, value: Any) -> None:
    table = KEYS[name].section
    for alias, key in ALIASES.items():
        if key.name == name and alias in document.get(table, {}):
            del document[table][alias]
    # Without the key, a network file's own terminals or demands would come back.
    is_all = name == "terminals" and value == () and "file" in document.get("network", {})
    if value is None or (value == () and not is_all):
        if name in document.get(table, {}):
            del document[table][name]
        return
    if table not in document:
        document[table] = {}
    if _written(document, name) != value:
        document[table][name] = _as_toml(value)


def _as_toml(value: Any) -> Any:
    if isinstance(value, tuple):
        return list(value)
    return compact(value) if isinstance(value, float) else value
