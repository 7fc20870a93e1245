"""The list of scenarios, by group."""

from dataclasses import dataclass
from itertools import groupby

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Vertical
from textual.message import Message

from core.io.draft import counted
from ntdtui.render.text import plain
from ntdtui.tui.library import Entry, Library
from ntdtui.tui.widgets.filter import Filter
from ntdtui.tui.widgets.grouped_table import GroupedTable, heading
from ntdtui.tui.widgets.lines import Caption, retitle
from ntdtui.tui.widgets.table import Column, Table

_SHORT = {"reliability": "rel", "bandwidth": "bw"}


class EntryTable(GroupedTable):
    BINDINGS = [Binding("enter", "choose", "open")]


class Catalog(Vertical):
    @dataclass
    class Opened(Message):
        entry: Entry

    def __init__(self, library: Library) -> None:
        super().__init__(classes="panel")
        self.library, self.open = library, library.first
        self.table, self.details = EntryTable(gap=1), Caption()
        self.filter = Filter(self.table)
        self._shown: object = None

    def compose(self) -> ComposeResult:
        yield self.filter
        yield self.table
        yield self.details

    @property
    def current(self) -> Entry | None:
        return self.table.current

    def update(self) -> None:
        entries = [
            e for e in self.library.entries if self.filter.matches(f"{e.name} {e.group} {e.objective} {e.about}")
        ]
        retitle(self, Text("Scenarios", "bold"))
        width = self.size.width
        shown = [(entry, entry.size, entry.objective, entry.error) for entry in entries], self.open, width
        if shown != self._shown:
            self._shown, current = shown, self.current
            rows = [
                row
                for group, members in groupby(entries, lambda entry: entry.group)
                for row in (heading(group.capitalize()), *members)
            ]
            self.table.fill(self._columns(width), rows, "Nothing matches.")
            self.table.go_to(
                rows.index(current) if current in rows else rows.index(self.open) if self.open in rows else 1
            )
        self.details.show(_details(self.current) if self.current else "")

    def _columns(self, width: int) -> list[Column]:
        is_roomy = width > 60
        size = max(12 if is_roomy else 7, *(_size(entry).cell_len for entry in self.library.entries))
        goal = 22 if is_roomy else 9
        return [
            Column("", max(min(width - size - goal - 3, 34), 8), self._label, align="left"),
            Column("Sites/links" if is_roomy else "Size", size, _size),
            Column("Objective", goal, lambda row: _objective(row, is_roomy), align="left"),
        ]

    def _label(self, row: Entry) -> Text:
        return Text.assemble("▸" if row is self.open else " ", plain(row.name, "red" if row.error else ""))

    def on_resize(self) -> None:
        self.update()

    def on_input_changed(self) -> None:
        self.update()
        self.table.action_end(-1)

    def on_input_submitted(self) -> None:
        self.table.focus()
        self.table.action_choose()

    def on_table_moved(self) -> None:
        self.update()

    def on_table_chosen(self, event: Table.Chosen) -> None:
        self.post_message(self.Opened(event.row))


def _size(row: Entry) -> Text:
    return Text("/".join(map(str, row.size or ())), "dim")


def _objective(row: Entry, in_full: bool) -> Text:
    words = (row.objective or "").split("-")
    short = "-".join(word if in_full else _SHORT.get(word, word) for word in words)
    return Text("error", "bold red") if row.error else Text(short, "dim")


def _details(entry: Entry) -> Text:
    if entry.error:
        return Text("\n", "red").join(map(plain, entry.error.splitlines()))
    if not entry.size:
        return Text("Reading…", "dim")
    facts = f"{entry.objective}; {counted(entry.size[0], 'site')}, {counted(entry.size[1], 'link')}\n"
    return Text.assemble((facts, "bold"), plain(entry.about))
