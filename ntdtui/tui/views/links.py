"""Every link: try the design with or without it, or require or forbid it and solve again."""

from collections.abc import Callable, Iterator
from operator import attrgetter

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Link
from core.io import figures
from core.report import cells, tables
from core.report.designs import cancellations, replacements
from core.report.sections.plan import BANDWIDTH, own_columns
from ntdtui.render.text import safe
from ntdtui.tui.scene import Scene, design_scene
from ntdtui.tui.table_rows import list_column
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.table import Column, Table, fitted
from ntdtui.tui.words import titled

_STATES = {"chosen": ("●", "bold green"), "existing": ("=", "blue"), "unused": ("·", "dim")}


class LinksView(View):
    TITLE, LETTER = "Links", "l"
    ABOUT = "Every link, with your own columns. A * marks a price that you changed."
    KEYS = {
        "space": "try the design with or without the link",
        "+ -": "require it, forbid it; again lifts the rule",
        "$ &": "change its price or rent, add a link",
        "delete": "take it out of the network, to see what that would do",
        "> < ← →": "sort by the next column, reverse, scroll sideways",
    }
    BINDINGS = [
        Binding("space", "toggle_link", "try"),
        Binding("plus", "rule('require')", "require/forbid", key_display="+-"),
        Binding("minus", "rule('forbid')", "forbid", show=False),
        Binding("dollar_sign", "app.change_price", "price"),
        Binding("ampersand", "app.add_link", "add"),
        Binding("delete,backspace", "take_out", "without", key_display="del", show=False),
    ]

    def __init__(self) -> None:
        super().__init__()
        self.table = Table(frozen=2, gap=1)
        self._network: object = None
        self._shown: object = None
        self._chosen: frozenset[str] = frozenset()
        self._solved: frozenset[str] = frozenset()
        self._replaced: set[str] = set()
        self._cancelled: set[str] = set()

    def compose(self) -> ComposeResult:
        yield self.table

    def update(self) -> None:
        session = self.session
        self._chosen = session.link_ids
        self._solved = frozenset(session.solve.design.link_ids if session.solve.design else ())
        if session.identity is not self._network:
            self._network = session.identity
            self.table.fill(list(self._columns()), session.scenario.network.links, "The network has no links.")
        if (shown := (self._chosen, self._solved, session.scenario.problem)) != self._shown:
            self._shown = shown
            self._replaced = {link.id for link in replacements(session.scenario.network, self._chosen).values()}
            self._cancelled = {link.id for link in cancellations(session.scenario.network, self._chosen)}
            self.table.refresh()

    def _columns(self) -> Iterator[Column]:
        links = self.session.scenario.network.links
        place = {link.id: number for number, link in enumerate(links)}
        yield fitted("#", links, lambda link: safe(link.id), lambda link: place[link.id], most=10)
        yield Column("In design", 11, self._state, lambda link: self._state(link).plain[2:], "left")
        yield list_column(tables.Column("From", attrgetter("source")), links, 12)
        yield list_column(tables.Column("To", attrgetter("target")), links, 12)
        yield from self._price_columns()
        yield fitted("Availability", links, figures.availability, lambda link: -link.unreliability)
        if any(link.bandwidth is not None for link in links):
            yield list_column(BANDWIDTH, links)
        if any(link.length not in (None, link.price) for link in links):
            yield fitted("km", links, _length, lambda link: link.length or 0)
        if any(link.choice for link in links):
            yield list_column(tables.Column("Choice", lambda link: link.choice or ""), links, 14)
        if any(link.risks for link in links):
            yield list_column(tables.Column("Risks", lambda link: ", ".join(link.risks)), links, 30)
        yield from (list_column(column, links, 20) for column in own_columns(links, self.session.scenario))

    def _price_columns(self) -> Iterator[Column]:
        network, currency = self.session.scenario.network, self.session.scenario.cost_unit
        listed = {link.id: link for link in self.session.reading.naming.listed.links}

        def column(title: str, field: str, text: Callable[[Link], str]) -> Column:
            def cell(link: Link) -> Text:
                is_changed = getattr(link, field) != getattr(listed[link.id], field)
                return Text(f"*{text(link)}", "bold yellow") if is_changed else Text(text(link))

            return fitted(titled(title, currency), network.links, cell, lambda link: getattr(link, field) or 0)

        yield column("Cost", "price", figures.price)
        if network.has_rents:
            yield column("A month", "monthly_cost", lambda link: cells.amount(link.monthly_cost, figures.UP).text)

    def _state(self, link: Link) -> Text:
        problem = self.session.scenario.problem
        if link.id in self._replaced:
            return Text("× replaced", "red")
        if link.id in self._cancelled:
            return Text("× cancelled", "red")
        state = "existing" if link.existing else "chosen" if link.id in self._chosen else "unused"
        glyph, style = _STATES[state]
        if not link.existing and (link.id in self._chosen) != (link.id in self._solved):
            return Text(f"{glyph} {'added' if state == 'chosen' else 'removed'}", "bold magenta")
        if link.id in problem.require:
            return Text("+ required", "bold yellow")
        return Text("× forbidden", "red") if link.id in problem.forbid else Text(f"{glyph} {state}", style)

    def scene(self) -> Scene:
        link = self.table.current
        return design_scene(self.session, frozenset([link.id] if link and self.table.has_focus else []))

    def _candidate(self, allows_existing: bool) -> Link | None:
        """The selected link, unless it exists and the action cannot apply to it."""
        if self._network is not self.session.identity:  # The rows are an earlier reading's, and so are their ids.
            return None
        link = self.table.current
        if not (link and link.must_stay) or (allows_existing and link.choice is not None):
            return link
        if link.choice is None:
            self.notify(f"Link {safe(link.id)} exists, so it is in every design. Delete takes it out.", markup=False)
        else:
            remedy = f"to replace it, take another link of choice {safe(link.choice)}"
            self.notify(f"Link {safe(link.id)} exists; {remedy}.", markup=False)
        return None

    def on_table_chosen(self) -> None:
        self.action_toggle_link()

    def action_toggle_link(self) -> None:
        is_replaced = bool(self.table.current and self.table.current.id in self._replaced)
        if link := self._candidate(allows_existing=is_replaced):
            self.editor.toggle(link.id)

    def action_take_out(self) -> None:
        """Ask what if the link were not there at all. Undoing brings it back."""
        session = self.session
        if self._network is session.identity and (link := self.table.current):
            (name,) = session.reading.naming.names([link.id])
            self.edit(without=(*(session.value("without") or ()), name))

    def action_rule(self, key: str) -> None:
        """Set the rule on the link, or lift it if it is set. Only one link of a choice can be required."""
        if link := self._candidate(allows_existing=key == "require"):
            problem = self.session.scenario.problem
            rules = {name: [id for id in getattr(problem, name) if id != link.id] for name in ("require", "forbid")}
            if key == "require" and link.choice is not None:
                rivals = {other.id for other in self.session.scenario.network.choices[link.choice]}
                rules[key] = [id for id in rules[key] if id not in rivals]
            rules[key] += [] if link.id in getattr(problem, key) else [link.id]
            self.edit(**rules)

    def reveal(self, found: Link | str) -> None:
        """For a site, its first link."""
        rows = self.table.rows
        self.table.select(next((link for link in rows if found in (link, link.source, link.target)), None))


def _length(link: Link) -> str:
    return "-" if link.length is None else figures.number(link.length, 4)
