"""A line of text that narrows the table beside it."""

import unicodedata

from textual.binding import Binding
from textual.widgets import Input

from ntdtui.tui.widgets.table import Table


class Filter(Input):
    """Up and down move the table's cursor, so that a match can be reached without leaving the text."""

    BINDINGS = [Binding("up", "move(-1)", "Up", show=False), Binding("down", "move(1)", "Down", show=False)]

    def __init__(self, table: Table, placeholder: str = "/ filters") -> None:
        super().__init__(placeholder=placeholder, compact=True)
        self.cursor_blink = False  # A blinking cursor would keep an idle app drawing.
        self._table = table

    def matches(self, text: str) -> bool:
        return all(word in _folded(text) for word in _folded(self.value).split())

    def on_focus(self) -> None:
        self._table.refresh()

    def on_blur(self) -> None:
        self._table.refresh()

    def action_move(self, rows: int) -> None:
        self._table.action_move(rows)


def _folded(text: str) -> str:
    """Without case or accents, so that "malmo" finds Malmö."""
    if text.isascii():
        return text.lower()
    letters = unicodedata.normalize("NFKD", text.casefold())
    return "".join(letter for letter in letters if not unicodedata.combining(letter))
