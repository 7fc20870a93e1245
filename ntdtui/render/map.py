"""A network on the braille canvas. Shape tells links and sites apart, so colour is never needed."""

from collections.abc import Collection, Iterator, Mapping
from dataclasses import dataclass

from rich.cells import cell_len
from rich.console import Console, ConsoleOptions
from rich.text import Text

from core import Link, Network
from ntdtui.render.canvas import Canvas, Dot, Pen, picture

# In the order of drawing, so that the later ones lie on top.
_PENS = {
    "unused": Pen("bright_black", step=3, letter="."),
    "existing": Pen("blue"),
    "chosen": Pen("bold green", thick=True, letter="#"),
    "selected": Pen("reverse magenta", thick=True, letter="*"),
}
_SITE, _TERMINAL = ("●", "o", "bold"), ("◆", "@", "bold yellow")
_MOST_UNUSED_PER_SITE = 5  # Beyond this the unused links are a fog that hides the design.
_LONGEST_NAME = 14
_CELLS_PER_SITE = 8  # With less room than this, only a sample of the sites is marked.


@dataclass(frozen=True)
class NetworkMap:
    """A Rich renderable. `places` holds each site's x and y in any one unit; `chosen` and `selected` hold link ids."""

    network: Network
    places: Mapping[str, tuple[float, float]]
    chosen: Collection[str] = ()
    terminals: Collection[str] = ()
    selected: Collection[str] = ()
    height: int = 20
    width: int = 100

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
        self._draw_sites(canvas, dots, kinds["selected"])
        heading = [Text(title.center(width), "bold")] if title else []
        return [*heading, *canvas.rows(), self._legend(kinds, width, ascii_only)]

    def _links_by_kind(self) -> dict[str, list[Link]]:
        chosen, selected = set(self.chosen), set(self.selected)
        kinds: dict[str, list[Link]] = {kind: [] for kind in _PENS}
        for link in self.network.links:
            built = "existing" if link.existing else "chosen" if link.id in chosen else "unused"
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
        ends = {end for link in selected for end in (link.source, link.target)}
        terminals = set(self.terminals)
        order = sorted(dots, key=lambda name: (name not in ends, name not in terminals))
        if len(order) * _CELLS_PER_SITE > canvas.width * canvas.height:  # Their marks would hide the links.
            marked = len(ends | terminals)
            order = order[:marked] + order[marked :: len(order) * 4 * _CELLS_PER_SITE // (canvas.width * canvas.height)]
        for name in reversed(order):
            glyph, letter, style = _TERMINAL if name in terminals else _SITE
            canvas.write(*canvas.cell(dots[name]), letter if canvas.ascii_only else glyph, style)
        room = canvas.width * canvas.height // 5  # Names may cover only so much of the picture.
        for name in order:
            label = "".join(letter if letter.isprintable() else "?" for letter in name[:_LONGEST_NAME]).rstrip()
            style = "bold magenta" if name in ends else _TERMINAL[2] if name in terminals else ""
            if room > 0 and _write_beside(canvas, canvas.cell(dots[name]), label, style):
                room -= len(label)

    def _legend(self, kinds: Mapping[str, list[Link]], width: int, ascii_only: bool) -> Text:
        keys = []
        for kind in ("chosen", "existing", "unused", "selected"):
            if kinds[kind]:
                sample = Canvas(3, 1, ascii_only)
                sample.line((0, 1), (9, 1), _PENS[kind])
                keys.append(Text.assemble(*sample.rows(), f" {kind}"))
        if self.terminals:
            keys.append(Text.assemble((_TERMINAL[ascii_only], _TERMINAL[2]), " terminal"))
        if hidden := len(self.network.links) - sum(map(len, kinds.values())):
            keys.append(Text(f"{hidden:,} unused not drawn", "dim"))
        while len(keys) > 1 and sum(key.cell_len + 2 for key in keys) - 2 > width:
            keys.pop()
        legend = Text("  ").join(keys)
        legend.align("center", width)
        return legend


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
