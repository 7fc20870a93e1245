"""The map beside the views, which draws whatever the view in front has selected, and can be zoomed and moved."""

from collections import deque
from dataclasses import dataclass, replace

from rich.text import Text
from textual import events
from textual.binding import Binding
from textual.message import Message

from core import Link
from core.io.draft import counted
from core.report.designs import junctions, marked_terminals
from core.report.words import ends
from ntdtui.render.canvas import Dot
from ntdtui.render.map import NetworkMap
from ntdtui.render.text import safe
from ntdtui.render.viewport import Place, Projection, Viewport
from ntdtui.tui.scene import Scene
from ntdtui.tui.session import Session
from ntdtui.tui.terminal import lacks_unicode
from ntdtui.tui.widgets.lines import Lines
from ntdtui.tui.words import link_facts

_KEY_ZOOM, _WHEEL_ZOOM = 2.0, 1.3
_DRAWINGS_KEPT = 12  # Drawing is a fifth of the time to switch views.
_SITES_IN_A_CLOSE_UP = 12  # About so many stay in sight, so that one can tell where it is.


class MapPane(Lines, can_focus=True):
    """The map of a scene. The link or site that was `found` by a click or a search is marked until that changes."""

    BINDINGS = [
        Binding("plus,equals_sign", "zoom(1)", "zoom", key_display="+-"),
        Binding("minus", "zoom(-1)", "zoom", show=False),
        Binding("left", "pan(-1, 0)", "pan", key_display="←↑↓→"),
        Binding("right", "pan(1, 0)", "pan", show=False),
        Binding("up,k", "pan(0, -1)", "pan", show=False),
        Binding("down,j", "pan(0, 1)", "pan", show=False),
        Binding("0,home", "fit", "whole map", key_display="0"),
    ]

    @dataclass
    class Clicked(Message):
        found: Link | str | None

    def __init__(self) -> None:
        super().__init__()
        self.scene, self.viewport = Scene(""), Viewport()
        self.found: Link | str | None = None
        self._session: Session | None = None
        self._map: NetworkMap | None = None
        self._shown: object = None
        self._drawings: deque[tuple[object, list[Text]]] = deque(maxlen=_DRAWINGS_KEPT)
        self._grip: Dot | None = None
        self._was_dragged = False

    def show(self, session: Session, scene: Scene) -> None:
        if self._session is None or session.entry is not self._session.entry:
            self.viewport = Viewport()
        is_new_selection = (scene.selected, scene.sites) != (self.scene.selected, self.scene.sites)
        is_new_design = (scene.title, scene.chosen) != (self.scene.title, self.scene.chosen)
        if session is not self._session or is_new_design or (is_new_selection and (scene.selected or scene.sites)):
            self.found = None
        self._session, self.scene = session, scene
        self._redraw()
        if is_new_selection and self.viewport.zoom > 1 and (projection := self._projection):
            places = self._selected_places()
            if not all(map(projection.shows, places)):
                self._move(projection.close_up(places, self.viewport.zoom))

    def _redraw(self) -> None:
        assert self._session
        session, scene, found = self._session, self.scene, self.found
        network, problem = session.scenario.network, session.scenario.problem
        terminals = marked_terminals(network, problem)
        shown = session.identity, session.layout.done, terminals, problem.hubs, scene, found, self.viewport
        if shown == self._shown:
            return
        self._shown, self._map = shown, None
        if session.layout.answer:
            places, routes = session.layout.answer
            self._map = NetworkMap(
                network,
                places,
                scene.chosen,
                terminals,
                {found.id} if isinstance(found, Link) else () if found else scene.selected,
                selected_sites={found} if isinstance(found, str) else () if found else scene.sites,
                hubs=problem.hubs,
                downtimes=scene.downtimes,
                went=scene.went,
                tags=scene.tags,
                viewport=self.viewport,
                routes=routes,
                junctions=junctions(network, problem),
            )
        self.refresh()

    @property
    def _projection(self) -> Projection | None:
        return self._map.projection(self.size.width, self.size.height - 1) if self._map and self.size.width else None

    def _move(self, viewport: Viewport) -> None:
        self.viewport = viewport
        self._redraw()

    def _selected_places(self) -> list[Place]:
        assert self._map
        links = self._map.network.select(self._map.selected)
        sites = [self._map.places[site] for site in self._map.selected_sites]
        return sites + [place for link in links for place in self._map.course(link)]

    def mark(self, found: Link | str | None) -> None:
        self.found = found
        self._redraw()

    def close_up(self) -> None:
        """Zoom in on what is selected."""
        if self._map and (projection := self._projection) and (places := self._selected_places()):
            x, y = places[0]
            nearest = sorted(self._map.places.values(), key=lambda place: (place[0] - x) ** 2 + (place[1] - y) ** 2)
            most_zoom = 2 * projection.close_up(nearest[:_SITES_IN_A_CLOSE_UP]).zoom
            self._move(projection.close_up(places, most_zoom if len(nearest) > 2 * _SITES_IN_A_CLOSE_UP else 1))

    def draw(self, width: int, height: int) -> list[Text]:
        if self._map is None:
            return [Text((self._session and self._session.layout.error) or "Placing the sites…", "dim")]
        key = self._shown, width, height
        if (drawing := next((rows for drawn, rows in self._drawings if drawn == key), None)) is None:
            drawing = self._map.rows(width, height - 1, lacks_unicode())
            for row in drawing if self.scene.stale else ():
                row.stylize("dim")
            self._drawings.append((key, drawing))
        return [self._title(width), *drawing]

    def _title(self, width: int) -> Text:
        title = Text(self._description() or self.scene.title, "bold reverse" if self.has_focus else "bold")
        title = Text.assemble(title, (f" ×{self.viewport.zoom:.2g}" if self.viewport.zoom > 1 else "", "cyan"))
        if title.cell_len < width:
            title.align("center", width)
        return title

    def _description(self) -> str:
        assert self._session
        scenario, found = self._session.scenario, self.found
        if isinstance(found, Link):
            return f"{safe(ends(found))}: {link_facts(found, self.scene.chosen, scenario.cost_unit)}"
        if found is None:
            return ""
        links = [link for link in scenario.network.links if found in (link.source, link.target)]
        built = sum(link.existing or link.id in self.scene.chosen for link in links)
        offers = f", {len(links) - built} more on offer" if built < len(links) else ""
        return f"{safe(found)}: {counted(built, 'link')}{offers}"

    def action_zoom(self, direction: int) -> None:
        if projection := self._projection:
            zoomed = projection.zoomed(_KEY_ZOOM**direction)
            if direction > 0 and self.viewport.zoom == 1 and (places := self._selected_places()):
                zoomed = replace(zoomed, centre=places[0])
            self._move(zoomed)

    def action_pan(self, right: int, down: int) -> None:
        if projection := self._projection:
            self._move(projection.panned(right * self.size.width // 3, down * self.size.height))

    def action_fit(self) -> None:
        self._move(Viewport())

    def _cell(self, event: events.MouseEvent) -> Dot:
        """Within the drawing, which starts under the title."""
        spot = event.get_content_offset_capture(self)
        return spot.x, spot.y - 1

    def _turn_wheel(self, event: events.MouseEvent, direction: int) -> None:
        if projection := self._projection:
            column, row = self._cell(event)
            self._move(projection.zoomed(_WHEEL_ZOOM**direction, (2 * column, 4 * row + 2)))

    def on_mouse_scroll_up(self, event: events.MouseScrollUp) -> None:
        self._turn_wheel(event, 1)

    def on_mouse_scroll_down(self, event: events.MouseScrollDown) -> None:
        self._turn_wheel(event, -1)

    def on_mouse_down(self, event: events.MouseDown) -> None:
        self._grip, self._was_dragged = self._cell(event), False
        self.capture_mouse()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._grip and (cell := self._cell(event)) != self._grip and (projection := self._projection):
            self._move(projection.panned(2 * (self._grip[0] - cell[0]), 4 * (self._grip[1] - cell[1])))
            self._grip, self._was_dragged = cell, True

    def on_mouse_up(self) -> None:
        self.release_mouse()
        if self._grip and self._map and not self._was_dragged:
            self.post_message(self.Clicked(self._map.at(self._grip, self.size.width, self.size.height - 1)))
        self._grip = None
