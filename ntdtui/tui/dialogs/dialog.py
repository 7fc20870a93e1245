"""A titled box over the workbench, with its keys beneath it."""

from typing import TypeVar

from rich.text import Text
from textual import events
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.screen import ModalScreen

from ntdtui.tui.widgets.hints import Hints

Reply = TypeVar("Reply")


class Dialog(ModalScreen[Reply | None]):
    """The base of the dialogs. Escape or a click outside closes one with None."""

    BINDINGS = [Binding("escape", "dismiss", "close"), Binding("q,ctrl+c", "app.quit", "quit", show=False)]

    def __init__(self, title: str) -> None:
        super().__init__()
        self._title = title

    def compose(self) -> ComposeResult:
        with Vertical(id="box") as box:
            box.border_title = Text(self._title)
            yield from self.contents()
            yield Hints()

    def contents(self) -> ComposeResult:
        raise NotImplementedError

    def on_click(self, event: events.Click) -> None:
        if event.widget is self:
            self.dismiss()
