"""The links to build and the sites to set up, beside the map."""

from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import Link, Scenario
from core.data.money import link_cost, rent_change, upfront
from core.io import figures
from core.report.designs import cancellations, paid_sites, replacements
from core.report.words import ends, with_unit
from ntdtui.render.map_key import TAG_STYLE
from ntdtui.render.text import safe
from ntdtui.tui.scene import Scene, design_scene, tags_of
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import Column, Table, fitted
from ntdtui.tui.words import both_ends

_CHANGES = {"came": ("+", "bold green"), "went": ("-", "bold red"), "": ("", "")}


class Purchase(NamedTuple):
    """A link to build, or without a `link` a `site` to set up. Since the pinned design it "came" or "went".

    An existing link is a lease to cancel. The `cost` is that of all the years.
    """

    cost: float
    link: Link | None = None
    site: str = ""
    replaced: Link | None = None
    change: str = ""

    @property
    def is_lease(self) -> bool:
        return self.link is not None and self.link.existing

    @property
    def price(self) -> str:
        return figures.marked_cost(self.cost, [self.link] if self.link else [])

    def name(self, width: int = 1000) -> Text:
        swap = f", for #{safe(self.replaced.id)}" if self.replaced and width > 24 else ""
        if self.link and self.link.existing:
            return Text(f"cancel {both_ends(self.link, width - 7) if width > 24 else safe(self.link.id)}", "magenta")
        name = both_ends(self.link, width - len(swap)) + swap if self.link else f"site {safe(self.site)}"
        return Text(name, _CHANGES[self.change][1].removeprefix("bold "))


def purchases(scenario: Scenario, ids: frozenset[str], pinned: frozenset[str] | None) -> list[Purchase]:
    """With a pinned design, the links that came and went are first."""
    network, problem = scenario.network, scenario.problem
    replaced, found = replacements(network, ids), []
    for link in network.select(ids | (pinned or set())):
        change = "went" if link.id not in ids else "came" if pinned is not None and link.id not in pinned else ""
        if not link.existing:
            found.append(Purchase(link_cost(problem, link), link, replaced=replaced.get(link.id), change=change))
    found.sort(key=lambda row: list(_CHANGES).index(row.change))
    found += [Purchase(-link_cost(problem, link), link) for link in cancellations(network, ids)]
    return found + [Purchase(cost, site=site) for site, cost in paid_sites(network, ids).items()]


class PurchaseTable(Table):
    BINDINGS = [Binding("enter", "choose", "close up"), Binding("dollar_sign", "app.change_price", "price")]


class DesignView(View):
    TITLE, LETTER = "Map", "m"
    ABOUT = "The links to build, and the design on the map."
    KEYS = {
        "tab": "go to the list, and then to the map",
        "enter $": "zoom in on the list's link, change its price or rent",
        "+ - arrows 0": "zoom, move, the whole map; also the wheel, a drag and a click",
    }

    def __init__(self) -> None:
        super().__init__()
        self.table, self.before = PurchaseTable(gap=1), Caption(id="before")
        self._tags: dict[str, str] = {}
        self._shown: object = None

    def compose(self) -> ComposeResult:
        yield self.table
        yield self.before

    def update(self) -> None:
        self._fill()
        self.before.show(Text(self._remark(), "dim"))

    def _remark(self) -> str:
        row, result, currency = self._selected, self.session.solve.answer, safe(self.session.scenario.cost_unit)
        if row and row.replaced:
            return f"It replaces link {safe(row.replaced.id)},\n{safe(ends(row.replaced))}"
        if row and row.link and row.link.monthly_cost:
            rent = figures.money(row.link.monthly_cost, currency)
            once = "" if row.is_lease else f"{figures.price(row.link, currency)} once, "
            return f"#{safe(row.link.id)} {safe(ends(row.link))}\n{once}{rent} a month"
        if row and row.link:
            return f"#{safe(row.link.id)} {safe(ends(row.link))}"
        if self.session.pinned_ids is not None and self.session.design:
            changes = [row.change for row in self.table.rows]
            return f"Since the pinned design,\n{changes.count('came')} came and {changes.count('went')} went"
        if (design := self.session.design) and (network := self.session.scenario.network).has_rents:
            once, rent = (figures.money(part(network, design.links), currency) for part in (upfront, rent_change))
            return f"{once} once (i),\n{rent} a month"
        if result and result.before and result.before.reliability:
            return f"As it stands, it is down\n{figures.downtime_of(result.before)} a year"
        return ""

    @property
    def _selected(self) -> Purchase | None:
        return self.table.current if self.table.has_focus else None

    def _fill(self) -> None:
        session = self.session
        pinned = session.pinned_ids if session.link_ids else None
        shown = session.identity, session.link_ids, pinned, session.solve.done, self.size.width
        if shown == self._shown:
            return
        self._shown, self._tags = shown, tags_of(session, session.link_ids)
        rows = purchases(session.scenario, session.link_ids, pinned)
        columns = [Column("", 1, lambda row: Text(*_CHANGES[row.change]))] if pinned is not None else []
        columns.append(fitted("" if self._tags else "#", rows, self._tag_or_id, most=6))
        heading = with_unit("Cost", safe(session.scenario.cost_unit))
        costs = fitted(heading, rows, attrgetter("price"), attrgetter("cost"))
        room = max(self.size.width - sum(column.width + 1 for column in (*columns, costs)) - 1, 8)
        title = f"{sum(row.change != 'went' and not row.is_lease for row in rows):,} to build"
        names = Column(title, room, lambda row: row.name(room), lambda row: row.name().plain, "left")
        empty = "Build nothing." if session.design else "No design." if session.solve.done else ""
        self.table.fill([*columns, names, costs], rows, empty)

    def _tag_or_id(self, row: Purchase) -> Text:
        if row.link and self._tags:
            return Text(self._tags.get(row.link.id, ""), TAG_STYLE)
        return Text(safe(row.link.id) if row.link else "", "dim")

    def on_table_chosen(self) -> None:
        self.post_message(self.CloseUpWanted())

    def reveal(self, found: Link | str) -> None:
        self.table.select(next((row for row in self.table.rows if found in (row.link, row.site)), None))

    def scene(self) -> Scene:
        row = self._selected
        scene = design_scene(self.session, frozenset([row.link.id] if row and row.link else []))
        return replace(scene, sites=frozenset([row.site] if row and not row.link else []), tags=self._tags)
