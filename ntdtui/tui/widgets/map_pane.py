"""The map beside the views, which draws whatever the view in front has selected."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from rich.text import Text

from ntdtui.render.map import NetworkMap
from ntdtui.render.measure import marked_terminals
from ntdtui.tui.session import Session
from ntdtui.tui.terminal import lacks_unicode
from ntdtui.tui.widgets.lines import Lines


@dataclass(frozen=True)
class Scene:
    """The link ids to draw as chosen and as selected, and the selected `sites`. A `stale` scene is dimmed.

    Sites are shaded by their `downtimes`.
    """

    title: str
    chosen: frozenset[str] = frozenset()
    selected: frozenset[str] = frozenset()
    stale: bool = False
    sites: frozenset[str] = frozenset()
    downtimes: Mapping[str, float] = field(default_factory=dict)


def design_scene(session: Session, selected: frozenset[str] = frozenset()) -> Scene:
    """The design on the screen."""
    solve = session.solve
    if session.trial:
        return Scene("Your design", session.link_ids, selected)
    if solve.design:
        title = (
            "Best so far" if not solve.done else "The pick" if solve.scenario.problem.goal.is_front else "The design"
        )
        return Scene(title, session.link_ids, selected)
    if not solve.done and session.previous:
        return Scene("Previous design", frozenset(session.previous.link_ids), selected, stale=True)
    return Scene("No design" if solve.done else "No design yet", selected=selected)


class MapPane(Lines):
    def __init__(self) -> None:
        super().__init__()
        self.scene = Scene("")
        self._map: NetworkMap | None = None
        self._shown: object = None
        self._waiting = ""
        self._drawn_for: object = None
        self._drawing: list[Text] = []

    def show(self, session: Session, scene: Scene) -> None:
        places, network, problem = session.places, session.scenario.network, session.scenario.problem
        terminals = marked_terminals(network, problem)
        if (shown := (session.identity, places.done, terminals, problem.hubs, scene)) == self._shown:
            return
        self._shown, self.scene, self._map, self._drawn_for = shown, scene, None, None
        self._waiting = places.error or "Placing the sites…"
        if places.answer:
            self._map = NetworkMap(
                network,
                places.answer,
                scene.chosen,
                terminals,
                scene.selected,
                selected_sites=scene.sites,
                hubs=problem.hubs,
                downtimes=scene.downtimes,
            )
        self.refresh()

    def draw(self, width: int, height: int) -> list[Text]:
        if self._map is None:
            return [Text(self._waiting, "dim")]
        if self._drawn_for != (width, height):  # Drawing is a quarter of the time to switch views.
            self._drawn_for = width, height
            self._drawing = self._map.rows(width, height, lacks_unicode(), self.scene.title)
            for row in self._drawing if self.scene.stale else ():
                row.stylize("dim")
        return self._drawing
