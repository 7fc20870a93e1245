"""Choosing a file from its folder, or by typing its path."""

import os
from collections.abc import Callable
from contextlib import suppress
from pathlib import Path
from typing import NamedTuple

from rich.filesize import decimal
from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import NtdError
from core.io.scenario.catalog import bundled, in_folder
from ntdtui.render.text import plain
from ntdtui.tui.dialogs.prompt import PathPrompt, Reply, as_path
from ntdtui.tui.widgets.table import Column, Table

_UP = os.pardir + os.sep


class Item(NamedTuple):
    """A folder's name ends in a separator."""

    name: str
    remark: str


class FileChooser(PathPrompt[Reply]):
    """The line holds a folder and the part of a name. The list has what ntd can read there, and the subfolders."""

    AUTO_FOCUS = "Input"
    BINDINGS = [
        Binding("up", "move(-1)", "choose", key_display="↑↓", priority=True),
        Binding("down", "move(1)", "choose", show=False, priority=True),
    ]

    def __init__(self, title: str, about: str, suggestion: str, parse: Callable[[str], Reply]) -> None:
        super().__init__(title, about, suggestion, parse)
        self._table = Table()
        self._table.can_focus = False
        self._folder: str | None = None
        self._items: list[Item] = []
        self._typed: str | None = None
        self._has_moved = False

    def contents(self) -> ComposeResult:
        yield from (self._input, self._table, self._about)

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        if self._typed == self._input.value:
            return
        self._typed, self._has_moved = self._input.value, False
        folder, part = os.path.split(self._typed)
        if folder != self._folder:
            self._folder, self._items = folder, _listing(folder)
        items = [item for item in self._items if part.casefold() in item.name.casefold()]
        items.sort(key=lambda item: not item.name.startswith(part))
        columns = [
            Column(_place(folder), 60, lambda item: plain(item.name), align="left"),
            Column("", 10, lambda item: Text(item.remark, "dim")),
        ]
        self._table.fill(columns, items, "Nothing here matches. Enter tries the name as it is.")
        self._table.go_to(0)

    def action_move(self, rows: int) -> None:
        self.on_input_changed()
        self._table.action_move(rows)
        self._has_moved = True

    def on_table_chosen(self) -> None:
        self._has_moved = True
        self.action_accept()

    def action_accept(self) -> None:
        """A whole name that was typed wins over the list, unless the cursor has moved since."""
        self.on_input_changed()
        typed, item = self._input.value.strip(), self._table.current
        if item and (self._has_moved or not _names_something(typed)):
            typed = os.path.join(self._folder or "", item.name)  # noqa: PTH118 - a Path would drop the last separator
        if _is_folder(typed):
            folder = os.path.normpath(as_path(typed))
            self._input.value = "" if folder == os.curdir else folder.rstrip(os.sep) + os.sep
            self._input.action_end()
        else:
            self.take(typed)


def _is_folder(typed: str) -> bool:
    with suppress(NtdError, OSError, ValueError):
        return as_path(typed).is_dir()
    return False


def _names_something(typed: str) -> bool:
    with suppress(NtdError, OSError, ValueError):
        is_there = not typed.endswith(os.sep) and as_path(typed).exists()
        return is_there or any(typed == entry.name for entry in bundled())
    return False


def _place(folder: str) -> str:
    with suppress(NtdError, OSError, ValueError):
        place = plain(as_path(folder or os.curdir).resolve()).plain
        return "In " + (place if len(place) <= 57 else f"…{place[-56:]}")
    return ""


def _listing(folder: str) -> list[Item]:
    """The files first. A map's shapefiles often come zipped."""
    try:
        path = as_path(folder or os.curdir)
        others = sorted(each for each in path.iterdir() if not each.name.startswith("."))
        files = [*in_folder(path), *(each for each in others if each.suffix.lower() == ".zip")]
    except (NtdError, OSError, ValueError):
        return []
    folders = [Item(each.name + os.sep, "folder") for each in others if _is_folder(str(each))]
    return [*(Item(file.name, _size(file)) for file in files), *folders, Item(_UP, "one up")]


def _size(file: Path) -> str:
    with suppress(OSError):
        return decimal(file.stat().st_size)
    return ""
