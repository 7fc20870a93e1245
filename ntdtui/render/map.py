"""A network on the braille canvas. Shape tells links and sites apart, so colour is never needed."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass, field
from functools import cached_property
from typing import NamedTuple

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions
from rich.text import Text

from core import Link, Network
from core.frontend.failures import failing_sites
from ntdtui.render.canvas import Canvas, Dot, Pen, picture
from ntdtui.render.choices import replacements
from ntdtui.render.shades import Shades
from ntdtui.render.sites import paid_sites

# In the order of drawing, so that the later ones lie on top.
_PENS = {
    "unused": Pen("bright_black", step=3, letter="."),
    "replaced": Pen("red", step=2, letter=":"),
    "existing": Pen("blue"),
    "chosen": Pen("bold green", thick=True, letter="#"),
    "selected": Pen("reverse magenta", thick=True, letter="*"),
}
_MOST_UNUSED_PER_SITE = 5  # Beyond this the unused links are a fog that hides the design.
_LONGEST_NAME = 14
_CELLS_PER_SITE = 8  # With less room than this, only a sample of the sites is marked.


class _Mark(NamedTuple):
    """Each pair is the glyph and its letter in ASCII."""

    sound: str
    failing: str
    style: str


_SITE = _Mark("●o", "○0", "bold")
_TERMINAL = _Mark("◆@", "◇&", "bold yellow")
_HUB = _Mark("★H", "☆h", "bold cyan")
_PAID = _Mark("■$", "□%", "bold green")
_CROSS = "×x"


@dataclass(frozen=True)
class NetworkMap:
    """A Rich renderable. `places` holds each site's x and y in any one unit; `chosen` and `selected` hold link ids.

    A site that has `downtimes`, in seconds a year, is shaded by them in place of its mark.
    """

    network: Network
    places: Mapping[str, tuple[float, float]]
    chosen: Collection[str] = ()
    terminals: Collection[str] = ()
    selected: Collection[str] = ()
    height: int = 20
    width: int = 100
    selected_sites: Collection[str] = ()
    hubs: Collection[str] = ()
    downtimes: Mapping[str, float] = field(default_factory=dict)

    @cached_property
    def _failing(self) -> set[str]:
        return failing_sites(self.network)

    @cached_property
    def _paid(self) -> set[str]:
        return set(paid_sites(self.network, set(self.chosen)))

    @cached_property
    def _shades(self) -> Shades:
        return Shades(self.downtimes.values())

    def __rich_console__(self, console: Console, options: ConsoleOptions) -> Iterator[Text]:
        yield picture(self.rows(min(options.max_width, self.width), self.height, options.ascii_only))

    def rows(self, width: int, height: int, ascii_only: bool = False, title: str = "") -> list[Text]:
        """The legend takes the bottom row, and a title the top one."""
        canvas = Canvas(width, height - 1 - bool(title), ascii_only)
        dots = self._fit(canvas)
        kinds = self._links_by_kind()
        for kind, links in kinds.items():
            for link in links:
                canvas.line(dots[link.source], dots[link.target], _PENS[kind])
        for link in kinds["replaced"]:  # Its line mostly lies under that of the link which replaces it.
            (x, y), (far_x, far_y) = dots[link.source], dots[link.target]
            canvas.write(*canvas.cell(((x + far_x) // 2, (y + far_y) // 2)), _CROSS[ascii_only], "bold red")
        self._draw_sites(canvas, dots, kinds["selected"])
        heading = [Text(title.center(width), "bold")] if title else []
        return [*heading, *canvas.rows(), self._legend(kinds, width, ascii_only)]

    def _links_by_kind(self) -> dict[str, list[Link]]:
        chosen, selected = set(self.chosen), set(self.selected)
        kinds: dict[str, list[Link]] = {kind: [] for kind in _PENS}
        replaced = {link.id for link in replacements(self.network, chosen).values()}
        for link in self.network.links:
            if link.existing:
                built = "replaced" if link.id in replaced else "existing"
            else:
                built = "chosen" if link.id in chosen else "unused"
            kinds["selected" if link.id in selected else built].append(link)
        if len(kinds["unused"]) > _MOST_UNUSED_PER_SITE * len(self.network.nodes):
            kinds["unused"] = []
        return kinds

    def _fit(self, canvas: Canvas) -> dict[str, Dot]:
        """Centre the sites and fill the canvas, stretching a real map only so far that it stays recognisable."""
        xs, ys = zip(*self.places.values(), strict=True)
        spans = max(xs) - min(xs), max(ys) - min(ys)
        margin = 2 * min(max(map(cell_len, self.places)) + 1, 3) + 1
        rooms = max(2 * canvas.width - 2 * margin, 1), 4 * canvas.height - 4
        fills = [room / span if span else float("inf") for room, span in zip(rooms, spans, strict=True)]
        true_scale, stretches = min(fills) if any(spans) else 0, (1.5, 1.15) if self.network.geographic else (2.5, 2.5)
        across, up = (min(fill, true_scale * stretch) for fill, stretch in zip(fills, stretches, strict=True))
        middle_x, middle_y = (max(xs) + min(xs)) / 2, (max(ys) + min(ys)) / 2
        return {
            name: (round(canvas.width + (x - middle_x) * across), round(2 * canvas.height - 1 - (y - middle_y) * up))
            for name, (x, y) in self.places.items()
        }

    def _draw_sites(self, canvas: Canvas, dots: Mapping[str, Dot], selected: list[Link]) -> None:
        """Where names compete for room, the ends of a selected link and the terminals get theirs first."""
        ends = {end for link in selected for end in (link.source, link.target)} | set(self.selected_sites)
        terminals = {*self.terminals, *self.hubs}
        order = sorted(dots, key=lambda name: (name not in ends, name not in terminals, -self.downtimes.get(name, 0)))
        if len(order) * _CELLS_PER_SITE > canvas.width * canvas.height:  # Their marks would hide the links.
            marked = len(ends | terminals)
            order = order[:marked] + order[marked :: len(order) * 4 * _CELLS_PER_SITE // (canvas.width * canvas.height)]
        for name in reversed(order):
            mark = _TERMINAL if name in terminals else _PAID if name in self._paid else _SITE
            mark = _HUB if name in self.hubs else mark
            glyph, style = (mark.failing if name in self._failing else mark.sound)[canvas.ascii_only], mark.style
            if name in self.downtimes:  # Reversed, a shade would look like another, so only its name shows a selection.
                glyph, style = self._shades.mark(self.downtimes[name], canvas.ascii_only)
            elif name in self.selected_sites:
                style = _PENS["selected"].style
            canvas.write(*canvas.cell(dots[name]), glyph, style)
        room = canvas.width * canvas.height // 5  # Names may cover only so much of the picture.
        for name in order:
            label = "".join(letter if letter.isprintable() else "?" for letter in name[:_LONGEST_NAME]).rstrip()
            style = "bold magenta" if name in ends else _TERMINAL.style if name in terminals else ""
            if name in self.downtimes and name in self.selected_sites:
                style = _PENS["selected"].style
            if room > 0 and _write_beside(canvas, canvas.cell(dots[name]), label, style):
                room -= len(label)

    def _legend(self, kinds: Mapping[str, list[Link]], width: int, ascii_only: bool) -> Text:
        keys = {"shades": self._shades.legend(ascii_only)} if self.downtimes else {}
        for kind in ("chosen", "existing", "unused", "selected"):
            if kinds[kind]:
                sample = Canvas(3, 1, ascii_only)
                sample.line((0, 1), (9, 1), _PENS[kind])
                keys[kind] = Text.assemble(*sample.rows(), f" {kind}")
        marks = dict(self._marks(bool(kinds["replaced"])))
        keys |= {name: Text.assemble((pair[ascii_only], style), f" {name}") for name, (pair, style) in marks.items()}
        if hidden := len(self.network.links) - sum(map(len, kinds.values())):
            keys["hidden"] = Text(f"{hidden:,} unused not drawn", "dim")
        # The rarer marks need their key more than the lines do.
        obvious = ("hidden", "selected", "unused", "terminal", "existing") if marks.keys() - {"terminal"} else ()
        for name in (*obvious, *reversed(keys)):
            if len(keys) > 1 and sum(key.cell_len + 2 for key in keys.values()) - 2 > width:
                keys.pop(name, None)
        legend = Text("  ").join(keys.values())
        legend.align("center", width)
        return legend

    def _marks(self, has_replaced: bool) -> Iterator[tuple[str, tuple[str, str]]]:
        """The meaning, glyph and style of each mark on the map."""
        if has_replaced:
            yield "replaced", (_CROSS, "bold red")
        hubs, terminals = set(self.hubs), set(self.terminals) - self.downtimes.keys()
        paid = self._paid - terminals - hubs - self.downtimes.keys()
        for meaning, mark, names in (
            ("hub", _HUB, hubs),
            ("terminal", _TERMINAL, terminals),
            ("to set up", _PAID, paid),
        ):
            if names:
                yield meaning, (mark.failing if names <= self._failing else mark.sound, mark.style)
        if self._failing - self.downtimes.keys():
            yield "can fail", (_SITE.failing, _SITE.style)


def _write_beside(canvas: Canvas, site: Dot, label: str, style: str) -> bool:
    """Write a name where it hides the fewest solid links, if there is room for it with a space on either side."""
    (column, row), size = site, cell_len(label)
    centred = column - size // 2
    spots = [(column + 1, row, 0, f"{label} "), (column - size, row, 1, f" {label}")]
    spots += [(x, y, 1, f" {label} ") for x in (centred, column + 1, column - size) for y in (row - 1, row + 1)]
    free = [(x, y) for x, y, lead, padded in spots if canvas.has_room(x - lead, y, padded)]
    if free:
        canvas.write(*min(free, key=lambda spot: canvas.solid_cells(spot[0], spot[1], size)), label, style)
    return bool(free)
