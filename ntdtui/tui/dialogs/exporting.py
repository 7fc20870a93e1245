"""Choosing which answer to export, in a view that shows several."""

from collections.abc import Sequence

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import OptionList

from ntdtui.render.text import plain
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.exports import Export


class WhatToExport(Dialog[Export]):
    BINDINGS = [Binding("enter", "accept", "choose", priority=True)]

    def __init__(self, offered: Sequence[Export]) -> None:
        super().__init__("Export what?")
        self._offered = offered
        self._list = OptionList(*(Text.assemble((each.title, "bold"), "\n", plain(each.about)) for each in offered))

    def contents(self) -> ComposeResult:
        yield self._list

    def on_option_list_option_selected(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        self.dismiss(self._offered[self._list.highlighted or 0])
