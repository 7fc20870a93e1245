"""The links to build and the sites to set up, beside the map."""

from dataclasses import replace
from operator import attrgetter
from typing import NamedTuple

from rich.text import Text
from textual.app import ComposeResult

from core import Link, Network
from core.frontend.display import figures
from ntdtui.render.choices import replacements
from ntdtui.render.links import ends
from ntdtui.render.sites import paid_sites
from ntdtui.render.text import safe
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.map_pane import Scene, design_scene
from ntdtui.tui.widgets.table import Column, Table, fitted


class Purchase(NamedTuple):
    """A link to build, or without a `link` a `site` to set up."""

    name: str
    cost: float
    link: Link | None = None
    site: str = ""
    remark: str = ""

    @property
    def price(self) -> str:
        return figures.price(self.link) if self.link else figures.cost(self.cost)


def purchases(network: Network, ids: frozenset[str]) -> list[Purchase]:
    replaced, found = replacements(network, ids), []
    for link in network.select(ids):
        if old := replaced.get(link.id):
            name, remark = f"{ends(link)}, for #{safe(old.id)}", f"It replaces link {safe(old.id)},\n{ends(old)}"
            found.append(Purchase(name, link.cost, link, remark=remark))
        elif not link.existing:
            found.append(Purchase(ends(link), link.cost, link))
    return found + [Purchase(f"site {safe(site)}", cost, site=site) for site, cost in paid_sites(network, ids).items()]


class DesignView(View):
    TITLE, LETTER = "Map", "m"

    def __init__(self) -> None:
        super().__init__()
        self.table, self.before = Table(gap=1), Caption(id="before")
        self._shown: object = None

    def compose(self) -> ComposeResult:
        yield self.table
        yield self.before

    def update(self) -> None:
        result = self.session.solve.answer
        before = result.before if result else None
        self._fill()
        if self._selected and self._selected.remark:
            self.before.show(Text(self._selected.remark, "dim"))
        elif before and before.reliability:
            self.before.show(Text(f"As it stands, it is down\n{figures.downtime(before.unreliability)} a year", "dim"))
        else:
            self.before.show("")

    @property
    def _selected(self) -> Purchase | None:
        return self.table.current if self.table.has_focus else None

    def _fill(self) -> None:
        session = self.session
        shown = session.identity, session.link_ids, session.solve.done, self.size.width
        if shown == self._shown:
            return
        self._shown = shown
        rows = purchases(session.scenario.network, session.link_ids)
        ids = fitted("#", rows, lambda row: Text(safe(row.link.id) if row.link else "", "dim"), most=6)
        costs = fitted("Cost", rows, attrgetter("price"), attrgetter("cost"))
        room = max(self.size.width - ids.width - costs.width - 3, 8)
        names = Column(f"{len(rows):,} to build", room, attrgetter("name"), attrgetter("name"), "left")
        empty = "Build nothing." if session.design else "No design." if session.solve.done else ""
        self.table.fill([ids, names, costs], rows, empty)

    def on_resize(self) -> None:
        self.changed()

    def scene(self) -> Scene:
        row = self._selected
        scene = design_scene(self.session, frozenset([row.link.id] if row and row.link else []))
        return replace(scene, sites=frozenset([row.site])) if row and not row.link else scene
