"""The question before quitting with work that is not saved."""

from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from ntdtui.render.text import plain
from ntdtui.tui.dialogs.dialog import Dialog


class Leaving(Dialog[str]):
    """A dialog whose answer is "quit" or "save"."""

    BINDINGS = [
        Binding("y,q,ctrl+c", "dismiss('quit')", "quit anyway", key_display="y"),
        Binding("S,s", "dismiss('save')", "save first", key_display="s"),
        Binding("n", "dismiss", "stay"),
    ]

    def __init__(self, reasons: Sequence[str]) -> None:
        super().__init__("Quit?")
        self._reasons = reasons

    def contents(self) -> ComposeResult:
        remark = Text("The commands that bring the changes back are printed when you quit.", "dim")
        yield Static(Text("\n").join([*map(plain, self._reasons), remark]))
