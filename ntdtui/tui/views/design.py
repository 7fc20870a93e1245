"""The links to build, beside the map."""

from operator import attrgetter

from rich.text import Text
from textual.app import ComposeResult

from ntdtui.render import figures
from ntdtui.render.links import ends
from ntdtui.render.text import safe
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.map_pane import Scene, design_scene
from ntdtui.tui.widgets.table import Column, Table, fitted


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
        session, result = self.session, self.session.solve.answer
        before = result.before if result else None
        if before and before.reliability:
            self.before.show(Text(f"As it stands, it is down\n{figures.downtime(before.unreliability)} a year", "dim"))
        else:
            self.before.show("")
        shown = session.identity, session.link_ids, session.solve.done, self.size.width
        if shown == self._shown:
            return
        self._shown = shown
        links = [link for link in session.scenario.network.select(session.link_ids) if not link.existing]
        ids = fitted("#", links, lambda link: Text(safe(link.id), "dim"), most=6)
        costs = fitted("Cost", links, figures.price, attrgetter("cost"))
        room = max(self.size.width - ids.width - costs.width - 3, 8)
        names = Column(f"{len(links):,} to build", room, ends, ends, "left")
        empty = "Build nothing." if session.design else "No design." if session.solve.done else ""
        self.table.fill([ids, names, costs], links, empty)

    def on_resize(self) -> None:
        self.changed()

    def scene(self) -> Scene:
        link = self.table.current
        return design_scene(self.session, frozenset([link.id] if link and self.table.has_focus else []))
