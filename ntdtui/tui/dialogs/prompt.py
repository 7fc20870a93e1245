"""Asking for a line of text or a file's name, and for a yes or no."""

import os
from collections.abc import Callable
from pathlib import Path
from typing import TypeVar

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input, Static

from core import NtdError
from ntdtui.render.text import listed, plain
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.jobs import explain
from ntdtui.tui.words import without_keys

Reply = TypeVar("Reply")


class Confirm(Dialog[bool]):
    BINDINGS = [Binding("y", "dismiss(True)", "yes"), Binding("n", "dismiss(False)", "no")]

    def __init__(self, title: str, question: str) -> None:
        super().__init__(title)
        self._question = question

    def contents(self) -> ComposeResult:
        yield Static(plain(self._question))


class Prompt(Dialog[Reply]):
    """A line to type. If `parse` raises an NtdError, the dialog says why, and stays.

    A `lead` stands above the line.
    """

    BINDINGS = [Binding("enter", "accept", "done", priority=True)]
    lead = ""

    def __init__(self, title: str, about: str, suggestion: str, parse: Callable[[str], Reply]) -> None:
        super().__init__(title)
        self._about, self._parse = Static(plain(about, "dim")), parse
        self._input = Input(suggestion)
        self._input.cursor_blink = False

    def contents(self) -> ComposeResult:
        if self.lead:
            yield Static(plain(self.lead))
        yield self._input
        yield self._about

    def action_accept(self) -> None:
        self.take(self._input.value.strip())

    def take(self, text: str) -> None:
        try:
            self.reply(self._parse(text))
        except (NtdError, OSError) as error:
            self._about.update(Text("\n", "red").join(map(plain, without_keys(explain(error)).splitlines())))

    def reply(self, value: Reply) -> None:
        self.dismiss(value)


class PathPrompt(Prompt[Reply]):
    """A prompt in which Tab completes the name of a file."""

    BINDINGS = [Binding("tab", "complete", "complete", priority=True)]

    def action_complete(self) -> None:
        folder, start = os.path.split(self._input.value)
        try:
            paths = [path for path in as_path(folder or ".").iterdir() if path.name.startswith(start)]
            names = sorted(path.name + os.sep * path.is_dir() for path in paths if start or path.name[0] != ".")
        except (NtdError, OSError):
            names = []
        self._about.update(Text(listed(names, 30) or "No file starts like that.", "dim"))
        if names:
            self._input.value = self._input.value.removesuffix(start) + os.path.commonprefix(names)
            self._input.action_end()


class TargetPrompt(PathPrompt[Path]):
    """Asks where to write, and then whether to replace a file. `check` raises for a path that will not do."""

    def __init__(self, title: str, about: str, suggestion: str, check: Callable[[Path], None]) -> None:
        def parse(name: str) -> Path:
            check(path := as_path(name))
            return path

        super().__init__(title, about, suggestion, parse)

    def reply(self, path: Path) -> None:
        def confirmed(yes: bool | None) -> None:
            if yes:
                self.dismiss(path)

        if path.exists():
            self.app.push_screen(Confirm("Overwrite?", f"{path} exists. Replace it?"), confirmed)
        else:
            self.dismiss(path)


def as_path(name: str) -> Path:
    """A terminal puts quotes around the name of a file that is dragged into it."""
    if len(name) > 1 and name[0] == name[-1] and name[0] in "'\"":
        name = name[1:-1]
    if not name:
        raise NtdError("Type the name of a file.")
    try:
        return Path(name).expanduser()
    except RuntimeError:
        raise NtdError("That home folder is unknown.") from None
