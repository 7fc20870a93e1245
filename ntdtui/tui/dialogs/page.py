"""Something to read: help, notes, a command."""

from rich.console import RenderableType
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import VerticalScroll
from textual.widgets import Static

from ntdtui.tui.dialogs.dialog import Dialog


class Reader(VerticalScroll):
    BINDINGS = [
        Binding("j,down", "scroll_down", "scroll", key_display="↑↓"),
        Binding("k", "scroll_up", "scroll", show=False),
        Binding("space", "page_down", "page", show=False),
    ]


class Page(Dialog[None]):
    BINDINGS = [Binding("enter,question_mark", "dismiss", "close", show=False)]

    def __init__(self, title: str, content: RenderableType) -> None:
        super().__init__(title)
        self._content = content

    def contents(self) -> ComposeResult:
        yield Reader(Static(self._content))
