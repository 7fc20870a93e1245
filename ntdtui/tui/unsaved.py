"""The unsaved work on one scenario, and the TOML file that holds it. Every later release must read format 1."""

from collections.abc import Mapping
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from core import InputError
from core.io.scenario.keys import KEYS, parse_overrides
from ntdtui.tui.history import Step
from ntdtui.tui.library import stamp

FORMAT = 1


class NewerFormat(InputError):
    """A later release wrote the file."""


@dataclass(frozen=True)
class Work:
    """The `flags` that a scenario was opened with, the `changes` made since, and the user's own `design`, if any.

    `source` is an absolute path or a bundled name, and links go by their lasting names. The design leaves out the
    links that must stay. `files` has the time and size of each file that was read.
    """

    source: str
    flags: Mapping[str, Any]
    changes: Mapping[str, Any]
    design: tuple[str, ...] | None
    files: Mapping[str, tuple[int, int] | None]

    @classmethod
    def of(cls, source: str, flags: Mapping[str, Any], step: Step, files: Mapping[Path, Any]) -> "Work":
        changes, design = step.changes, None if step.trial is None else tuple(step.trial)
        if naming := step.naming:
            changes = {**changes, **{key: naming.names(ids) for key, ids in step.rules.items()}}
            if design is not None:
                design = naming.names(link.id for link in naming.network.select(design) if not link.must_stay)
        return cls(source, flags, changes, design, {str(path.absolute()): state for path, state in files.items()})

    @property
    def step(self) -> Step:
        return Step(self.changes, None if self.design is None else frozenset(self.design))

    @property
    def changed_files(self) -> list[Path]:
        return [Path(name) for name, state in self.files.items() if stamp([Path(name)]) != (state,)]


def text_of(work: Work) -> str:
    import tomlkit  # The first screen does not wait for it.

    head: dict[str, Any] = {"format": FORMAT, "source": work.source}
    if work.design is not None:
        head["design"] = list(work.design)
    files = {name: list(state or ()) for name, state in work.files.items()}
    return tomlkit.dumps({**head, "flags": _table(work.flags), "changes": _table(work.changes), "files": files})


def work_in(data: bytes) -> Work:
    """Raises InputError if the file is damaged."""
    import tomlkit
    from tomlkit.exceptions import TOMLKitError

    try:
        stored = tomlkit.parse(data.decode()).unwrap()
        if stored["format"] > FORMAT:
            raise NewerFormat("a newer ntd wrote it")
        design = KEYS["require"].parse(stored.get("design"))
        files = {name: tuple(state) or None for name, state in stored["files"].items()}
        source = KEYS["offers"].parse(stored["source"])
        return Work(source, _values(stored["flags"]), _values(stored["changes"]), design, files)
    except NewerFormat:
        raise
    except (TOMLKitError, ValueError, LookupError, TypeError, AttributeError):
        raise InputError("it is damaged") from None


def _table(values: Mapping[str, Any]) -> dict[str, Any]:
    """TOML has no None, so the keys that are unset are listed. A path must hold in any folder."""
    table = {key: _plain(key, value) for key, value in values.items() if value is not None}
    unset = [key for key, value in values.items() if value is None]
    return {**table, "unset": unset} if unset else table


def _plain(key: str, value: Any) -> Any:
    if KEYS[key].kind == "path":
        return str(Path(value).expanduser().absolute())
    if isinstance(value, float):
        return float(value)
    return list(value) if isinstance(value, tuple) else value


def _values(table: dict[str, Any]) -> dict[str, Any]:
    unset = dict.fromkeys(table.pop("unset", ()))
    values = parse_overrides(table | unset)
    paths = {key: str(nearby(Path(value))) for key, value in values.items() if value and KEYS[key].kind == "path"}
    return values | paths


def nearby(path: Path) -> Path:
    """Relative to the current folder, if it is in there."""
    return path.relative_to(Path.cwd()) if path.is_relative_to(Path.cwd()) else path
