"""Asking for a file's name, and whether to overwrite it."""

from collections.abc import Callable
from pathlib import Path

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Input, Static

from core import NtdError
from ntdtui.render.text import plain
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.jobs import explain


class Confirm(Dialog[bool]):
    BINDINGS = [Binding("y", "dismiss(True)", "yes"), Binding("n", "dismiss(False)", "no")]

    def __init__(self, title: str, question: str) -> None:
        super().__init__(title)
        self._question = question

    def contents(self) -> ComposeResult:
        yield Static(plain(self._question))


class PathPrompt(Dialog[Path]):
    """A dialog that asks for a path.

    `check` raises an NtdError for a path that will not do; the dialog then says why, and stays.
    """

    BINDINGS = [Binding("enter", "accept", "write", priority=True)]

    def __init__(self, title: str, about: str, suggestion: str, check: Callable[[Path], None]) -> None:
        super().__init__(title)
        self._about, self._check = Static(plain(about, "dim")), check
        self._input = Input(suggestion)
        self._input.cursor_blink = False

    def contents(self) -> ComposeResult:
        yield self._input
        yield self._about

    def action_accept(self) -> None:
        if not (name := self._input.value.strip()):
            return
        try:
            path = Path(name).expanduser()
            self._check(path)
            exists = path.exists()
        except (NtdError, OSError) as error:
            self._about.update(plain(explain(error), "red"))
        except RuntimeError:  # A ~name that is no user's.
            self._about.update(Text("That home folder is unknown.", "red"))
        else:
            if exists:
                confirm = Confirm("Overwrite?", f"{path} exists. Replace it?")
                self.app.push_screen(confirm, lambda yes: self._confirmed(path, yes))
            else:
                self.dismiss(path)

    def _confirmed(self, path: Path, yes: bool | None) -> None:
        if yes:
            self.dismiss(path)
