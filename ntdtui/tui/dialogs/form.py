"""Asking for several numbers at once."""

from collections.abc import Callable, Mapping
from typing import NamedTuple

from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal
from textual.widgets import Input, Label, Static

from core import InputError
from ntdtui.render.text import plain
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.words import without_keys


class Blank(NamedTuple):
    label: str
    suggestion: str = ""


class Form(Dialog[bool]):
    """`take` gets the text of each blank that is filled in. If it raises InputError, the form says why, and stays."""

    BINDINGS = [
        Binding("enter", "accept", "done", priority=True),
        Binding("down", "app.focus_next", "next", key_display="↑↓", priority=True),
        Binding("up", "app.focus_previous", "next", show=False, priority=True),
    ]

    def __init__(
        self, title: str, blanks: Mapping[str, Blank], about: str, take: Callable[[dict[str, str]], None]
    ) -> None:
        super().__init__(title)
        self._blanks, self._about, self._take = blanks, about, take
        self._inputs = {name: Input(blank.suggestion, compact=True) for name, blank in blanks.items()}
        self._fault = Static()
        for line in self._inputs.values():
            line.cursor_blink = False

    def contents(self) -> ComposeResult:
        for name, blank in self._blanks.items():
            yield Horizontal(Label(plain(blank.label)), self._inputs[name])
        yield Static(plain(self._about, "dim"), classes="remark")
        yield self._fault

    def action_accept(self) -> None:
        try:
            self._take({name: text for name, line in self._inputs.items() if (text := line.value.strip())})
        except InputError as error:
            self._fault.update(plain(without_keys(" ".join(error.faults)), "red"))
        else:
            self.dismiss(True)
