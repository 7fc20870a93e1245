"""Choosing one word from a list, or several."""

from collections.abc import Mapping, Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from ntdtui.render.text import safe
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.widgets.filter import Filter
from ntdtui.tui.widgets.table import Column, Table, fitted


class Picker(Dialog[list[str]]):
    """A dialog for choosing among words. `options` holds each word with its meaning."""

    AUTO_FOCUS = "Table"
    BINDINGS = [
        Binding("space", "tick", "tick"),
        Binding("c", "clear", "clear"),
        Binding("enter", "accept", "done", priority=True),
        Binding("slash", "filter", "filter"),
    ]

    def __init__(self, title: str, options: Mapping[str, str], picked: Sequence[str], several: bool = False) -> None:
        super().__init__(title)
        self._options, self._picked, self._several = options, list(picked), several
        self._table = Table()
        self._filter = Filter(self._table)

    def contents(self) -> ComposeResult:
        self._table.styles.height = min(len(self._options), 15) + 1
        yield self._filter
        yield self._table

    def on_mount(self) -> None:
        self._fill()
        self._table.go_to(next((i for i, word in enumerate(self._options) if word in self._picked), 0))

    def _fill(self) -> None:
        words = [word for word, meaning in self._options.items() if self._filter.matches(f"{word} {meaning}")]
        columns = [
            Column("", 1, lambda word: "●" if word in self._picked else ""),
            fitted("", words, safe, align="left", most=40),
            fitted("", words, lambda word: Text(self._options[word], "dim"), align="left", most=60),
        ]
        self._table.fill(columns, words, "Nothing matches.")

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._several or action not in ("tick", "clear")

    def on_input_changed(self) -> None:
        self._fill()
        self._table.go_to(0)

    def on_table_chosen(self) -> None:
        if self._several:
            self.action_tick()
        else:
            self.action_accept()

    def action_filter(self) -> None:
        self._filter.focus()

    def action_tick(self) -> None:
        if (word := self._table.current) is not None:
            picked = self._picked
            self._picked = [other for other in picked if other != word] if word in picked else [*picked, word]
            self._table.refresh()

    def action_clear(self) -> None:
        self._picked = []
        self._table.refresh()

    def action_accept(self) -> None:
        if self._several and self._filter.has_focus:
            self._table.focus()
        elif self._several:
            self.dismiss(self._picked)
        elif self._table.rows:
            self.dismiss([self._table.current])
