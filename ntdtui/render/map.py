"""A network on the braille canvas."""

import math
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from dataclasses import dataclass, field
from functools import cached_property
from itertools import pairwise

from rich.console import Console, ConsoleOptions
from rich.text import Text

from core import Link, Network
from core.data.failures import failing_sites
from core.io.layout import Routes
from core.report.designs import cancellations, paid_sites, replacements, shared_trenches
from ntdtui.render.canvas import Canvas, Dot, Pen, picture
from ntdtui.render.map_key import (
    CROSS,
    HUB,
    PAID,
    PENS,
    SITE,
    TAG_STYLE,
    TERMINAL,
    THIN_CHOSEN,
    TRENCH,
    legend,
    line_key,
)
from ntdtui.render.map_labels import Labels
from ntdtui.render.shades import Shades
from ntdtui.render.viewport import Place, Projection, Viewport

_MOST_UNUSED_PER_SITE = 5  # Beyond this the unused links are a fog that hides the design.
_CELLS_PER_SITE = 20  # With less room than this, the marks of plain sites would hide the links.
_LAYOUT_STRETCH = 2.5  # Of sites that have no coordinates, and so no proportions to keep.
_LEADER_ROWS = 4  # How far from its site the name of a prominent one may stand.
_CLICK_REACH = 3, 8  # The dots within which a click finds a site, and a link.


@dataclass(frozen=True)
class NetworkMap:
    """The map, as a Rich renderable. `places` holds each site's x and y in any one unit, as do `routes`.

    `chosen`, `selected` and `went` hold link ids, and `tags` a letter for some links. A site that has `downtimes`,
    in seconds a year, is shaded by them in place of its mark.
    """

    network: Network
    places: Mapping[str, Place]
    chosen: Collection[str] = ()
    terminals: Collection[str] = ()
    selected: Collection[str] = ()
    height: int = 20
    width: int = 100
    selected_sites: Collection[str] = ()
    hubs: Collection[str] = ()
    downtimes: Mapping[str, float] = field(default_factory=dict)
    went: Collection[str] = ()
    tags: Mapping[str, str] = field(default_factory=dict)
    viewport: Viewport = Viewport()
    routes: Routes = Routes()
    junctions: Collection[str] = ()  # They are marked only where something is chosen or selected.

    @cached_property
    def _failing(self) -> set[str]:
        return failing_sites(self.network)

    @cached_property
    def _paid(self) -> set[str]:
        return set(paid_sites(self.network, set(self.chosen)))

    @cached_property
    def _shades(self) -> Shades:
        return Shades(self.downtimes.values())

    @cached_property
    def _cancelled(self) -> tuple[Link, ...]:
        return cancellations(self.network, set(self.chosen))

    @cached_property
    def _kinds(self) -> dict[str, list[Link]]:
        """The links by the name of their pen."""
        chosen, selected, went = set(self.chosen), set(self.selected), set(self.went)
        kinds: dict[str, list[Link]] = {kind: [] for kind in PENS}
        replaced = {link.id for link in (*replacements(self.network, chosen).values(), *self._cancelled)}
        for link in self.network.links:
            if link.existing:
                kind = "replaced" if link.id in replaced else "existing"
            else:
                kind = "chosen" if link.id in chosen else "went" if link.id in went else "unused"
            kinds["selected" if link.id in selected else kind].append(link)
        return kinds

    @cached_property
    def _trenches(self) -> list[Sequence[Place]]:
        if not self.routes.trenches:
            return []
        built = {*self.chosen, *(link.id for link in self.network.links if link.existing)}
        trenches = shared_trenches(self.network, built or self.routes.links)
        return [line for trench in trenches for line in self.routes.trenches.get(trench.name, ())]

    @cached_property
    def _extent(self) -> Collection[Place]:
        """Places that span all that is drawn."""
        if not self.routes.links:
            return self.places.values()
        xs, ys = zip(*self.places.values(), *self.routes.points(), strict=True)
        return (min(xs), min(ys)), (max(xs), max(ys))

    def course(self, link: Link) -> Sequence[Place]:
        return self.routes.links.get(link.id) or (self.places[link.source], self.places[link.target])

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        yield picture(self.rows(min(options.max_width, self.width), self.height, options.ascii_only))

    def projection(self, width: int, height: int) -> Projection:
        """The projection for a drawing of this size, whose bottom row is the legend."""
        stretch = 1.0 if any(node.x is not None for node in self.network.nodes) else _LAYOUT_STRETCH
        return Projection(self._extent, width, max(height - 1, 1), self.viewport, stretch)

    def _dots(self, width: int, height: int) -> dict[str, Dot]:
        projection = self.projection(width, height)
        return {name: projection.dot(place) for name, place in self.places.items()}

    def rows(self, width: int, height: int, ascii_only: bool = False) -> list[Text]:
        canvas, dots = Canvas(width, height - 1, ascii_only), self._dots(width, height)
        in_sight = {name: canvas.cell(dot) for name, dot in dots.items() if canvas.holds(dot)}
        unmarked = {*self.junctions} - self._prominent().keys()
        in_sight = {name: cell for name, cell in in_sight.items() if name not in unmarked}
        is_crowded = _is_crowded(in_sight.values())
        kinds = self._kinds
        if is_crowded or len(kinds["unused"]) > _MOST_UNUSED_PER_SITE * len(dots):
            kinds = kinds | {"unused": []}
        pens = PENS | {"chosen": THIN_CHOSEN} if is_crowded and not kinds["existing"] else PENS
        projection = self.projection(width, height)
        for kind, links in kinds.items():
            for line in self._trenches if kind == "selected" else ():  # Over the links that run in them.
                canvas.path(list(map(projection.dot, line)), TRENCH)
            for link in links:
                canvas.path(self._path(link, dots, projection), pens[kind])
        for link in kinds["replaced"]:  # Its line mostly lies under that of the link which replaces it.
            if middle := _middle(canvas, self._path(link, dots, projection)):
                canvas.write(*middle, CROSS[ascii_only], "bold red")
        tags = {link.id: _middle(canvas, self._path(link, dots, projection)) for link in self.network.select(self.tags)}
        self._draw_sites(canvas, tags, in_sight, is_crowded)
        return [*canvas.rows(), legend(self._keys(kinds, pens, ascii_only), width)]

    def _path(self, link: Link, dots: Mapping[str, Dot], projection: Projection) -> list[Dot]:
        if line := self.routes.links.get(link.id):
            return list(map(projection.dot, line))
        return [dots[link.source], dots[link.target]]

    def at(self, cell: Dot, width: int, height: int) -> Link | str | None:
        """The site or the link that a click on this cell means. A link of the design goes before an unused one."""
        dots, spot = self._dots(width, height), (2 * cell[0] + 0.5, 4 * cell[1] + 1.5)
        site = min(dots, key=lambda name: math.dist(dots[name], spot))
        if math.dist(dots[site], spot) <= _CLICK_REACH[0]:
            return site

        projection = self.projection(width, height)

        def distance(link: Link) -> float:
            lead = 2 if link.id in self.chosen and not link.existing else 1 if link.existing else 0
            return min(_distance_to_line(spot, *step) for step in pairwise(self._path(link, dots, projection))) - lead

        link = min(self.network.links, key=distance, default=None)
        return link if link and distance(link) <= _CLICK_REACH[1] else None

    def _prominent(self) -> dict[str, str]:
        """The sites that get their marks and names first, in that order, with the style of the name."""
        is_upgrade = bool(self._kinds["existing"]) and not self.downtimes
        groups = (
            ([*self.selected_sites, *_ends(self._kinds["selected"])], "bold magenta"),
            (_ends(self._kinds["chosen"]) if is_upgrade else (), "bold green"),
            (_ends(self._kinds["went"]), "red"),
            ([*self.hubs, *self.terminals], TERMINAL.style),
        )
        styles: dict[str, str] = {}
        for names, style in groups:
            styles |= {name: style for name in names if name not in styles}
        return styles

    def _draw_sites(
        self, canvas: Canvas, tags: Mapping[str, Dot | None], in_sight: Mapping[str, Dot], is_crowded: bool
    ) -> None:
        labels, styles = Labels(canvas), self._prominent()
        prominent = [name for name in styles if name in in_sight]
        others = sorted((name for name in in_sight if name not in styles), key=self._rank)
        for name in prominent if is_crowded and not self.downtimes else (*prominent, *others):
            labels.mark(in_sight[name], *self._mark(name, canvas.ascii_only))
        for id, middle in tags.items():
            if middle:
                labels.tag(middle, self.tags[id], TAG_STYLE)
        room = canvas.width * canvas.height // 4  # Names may cover only so much of the picture.
        for name in prominent:
            if room > 0:
                room -= labels.name(in_sight[name], name, styles[name], _LEADER_ROWS)
        if is_crowded:  # A few of the best-connected sites, or of the worst off, give the reader their bearings.
            others = others[: room // 30]
        for name in others:
            if room > 0 and labels.mark(in_sight[name], *self._mark(name, canvas.ascii_only)):
                room -= labels.name(in_sight[name], name, "", 0 if is_crowded and not self.downtimes else 1)

    @cached_property
    def _degrees(self) -> dict[str, int]:
        degrees = dict.fromkeys(self.places, 0)
        for name in _ends([*self._kinds["existing"], *self._kinds["chosen"]]):
            degrees[name] += 1
        return degrees

    def _rank(self, name: str) -> tuple[float, int]:
        return -self.downtimes.get(name, 0), -self._degrees[name]

    def _mark(self, name: str, ascii_only: bool) -> tuple[str, str]:
        if name in self.downtimes:  # Reversed, a shade would look like another, so only its name shows a selection.
            return self._shades.mark(self.downtimes[name], ascii_only)
        mark = HUB if name in self.hubs else TERMINAL if name in self.terminals else SITE
        mark = PAID if mark is SITE and name in self._paid else mark
        glyphs = mark.failing if name in self._failing else mark.sound
        return glyphs[ascii_only], PENS["selected"].style if name in self.selected_sites else mark.style

    def _keys(self, drawn: Mapping[str, list[Link]], pens: Mapping[str, Pen], ascii_only: bool) -> dict[str, Text]:
        keys = {"shades": self._shades.legend(ascii_only)} if self.downtimes else {}
        for kind in ("chosen", "went", "existing", "unused", "selected"):
            if drawn[kind]:
                keys[kind] = line_key(kind, pens[kind], ascii_only)
        if self._trenches:
            keys["trench"] = line_key("shared trench", TRENCH, ascii_only)
        for meaning, glyphs, style in self._marks():
            keys[meaning] = Text.assemble((glyphs[ascii_only], style), f" {meaning}")
        if hidden := len(self._kinds["unused"]) - len(drawn["unused"]):
            keys["hidden"] = Text(f"{hidden:,} unused not drawn", "dim")
        return keys

    def _marks(self) -> Iterator[tuple[str, str, str]]:
        """The meaning, glyphs and style of each mark on the map."""
        if self._kinds["replaced"]:
            yield "given up" if self._cancelled else "replaced", CROSS, "bold red"
        hubs, terminals = set(self.hubs), set(self.terminals) - self.downtimes.keys()
        paid = self._paid - terminals - hubs - self.downtimes.keys()
        for meaning, mark, names in (("hub", HUB, hubs), ("terminal", TERMINAL, terminals), ("to set up", PAID, paid)):
            if names:
                yield meaning, mark.failing if names <= self._failing else mark.sound, mark.style
        if self._failing - self.downtimes.keys():
            yield "can fail", SITE.failing, SITE.style


def _middle(canvas: Canvas, path: Sequence[Dot]) -> Dot | None:
    """The cell in the middle of what is visible of a link."""
    cells = [cell for step in pairwise(path) if (cell := canvas.middle(*step))]
    return cells[len(cells) // 2] if cells else None


def _ends(links: Iterable[Link]) -> list[str]:
    return [end for link in links for end in (link.source, link.target)]


def _is_crowded(cells: Collection[Dot]) -> bool:
    """Whether many sites share the part of the canvas that they span."""
    if len(cells) < 30:
        return False
    columns, rows = (max(axis) - min(axis) + 1 for axis in zip(*cells, strict=True))
    return len(cells) * _CELLS_PER_SITE > columns * rows


def _distance_to_line(spot: Place, start: Dot, end: Dot) -> float:
    across, down = end[0] - start[0], end[1] - start[1]
    along = ((spot[0] - start[0]) * across + (spot[1] - start[1]) * down) / (across**2 + down**2 or 1)
    share = min(max(along, 0), 1)
    return math.dist(spot, (start[0] + share * across, start[1] + share * down))
