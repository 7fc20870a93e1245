"""Searching for a site or a link."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Link
from ntdtui.render.text import safe
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.session import Session
from ntdtui.tui.widgets.filter import Filter
from ntdtui.tui.widgets.table import Column, Table
from ntdtui.tui.words import both_ends, link_facts

_NAME_WIDTH = 34
_FOR_LINKS = "a name, two names, an id, or any other cell of the link's row"


class Finder(Dialog[Link | str]):
    """A search whose answer is a link or the name of a site. Sites come first, then the links to build."""

    AUTO_FOCUS = "Filter"
    BINDINGS = [Binding("enter", "accept", "choose", priority=True)]

    def __init__(self, session: Session, title: str, sites: bool = True, links: bool = True) -> None:
        super().__init__(title)
        scenario, self._chosen = session.scenario, session.link_ids
        self._currency = scenario.cost_unit
        self._words: list[tuple[Link | str, str]] = [(node.name, node.name) for node in scenario.network.nodes if sites]
        ordered = sorted(scenario.network.links, key=lambda link: (link.id not in self._chosen, link.existing))
        for link in ordered if links else ():
            details = scenario.details.get(link.id, {}).values()
            self._words.append((link, " ".join((f"#{link.id}", link.source, link.target, *details))))
        self._table = Table()
        self._filter = Filter(self._table, _FOR_LINKS if links else "type its name")

    def contents(self) -> ComposeResult:
        yield self._filter
        yield self._table

    def on_mount(self) -> None:
        self.on_input_changed()

    def on_input_changed(self) -> None:
        found = [item for item, words in self._words if self._filter.matches(words)]
        typed = self._filter.value.strip().removeprefix("#").casefold()
        found.sort(key=lambda item: (item if isinstance(item, str) else item.id).casefold() != typed)
        columns = [Column("", _NAME_WIDTH, _name, align="left"), Column("", 35, self._facts, align="left")]
        self._table.fill(columns, found, "Nothing matches.")
        self._table.go_to(0)

    def _facts(self, item: Link | str) -> Text:
        facts = "site" if isinstance(item, str) else link_facts(item, self._chosen, self._currency)
        return Text(facts, "dim")

    def on_table_chosen(self) -> None:
        self.action_accept()

    def action_accept(self) -> None:
        if self._table.rows:
            self.dismiss(self._table.current)


def _name(item: Link | str) -> str:
    return safe(item) if isinstance(item, str) else both_ends(item, _NAME_WIDTH)
