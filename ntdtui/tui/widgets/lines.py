"""The base of widgets that draw themselves as lines of Rich text."""

from functools import lru_cache
from weakref import WeakKeyDictionary

from rich.console import Console
from rich.segment import Segment
from rich.style import Style
from rich.text import Span, Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

_titles: WeakKeyDictionary[Widget, str] = WeakKeyDictionary()


def strip(line: Text, console: Console, base: Style) -> Strip:
    """Every segment gets a style, without which NO_COLOR crashes Textual."""
    return _strip(line.plain, tuple(line.spans), console, base + console.get_style(line.style))


@lru_cache(maxsize=1024)  # Most lines are as they were in the last frame, or when their view was last in front.
def _strip(plain: str, spans: tuple[Span, ...], console: Console, base: Style) -> Strip:
    line = Text(plain, spans=list(spans))
    return Strip([Segment(text, base + style) for text, style, _ in line.render(console)], line.cell_len)


def title_room(widget: Widget) -> int:
    """The width of the longest title that Textual does not cut."""
    return widget.outer_size.width - 6


def retitle(widget: Widget, title: Text) -> None:
    """Setting a border's title redraws the whole widget, so it is set only when it differs."""
    title = title if widget.styles.border_left[0] else Text.assemble(" ", title, " ")  # A box pads its own.
    if _titles.get(widget) != title.markup:
        _titles[widget] = title.markup
        widget.border_title = title


class Lines(Widget):
    """Calls `draw` when it is refreshed or resized, and only while it is visible."""

    ALLOW_SELECT = False
    _lines: list[Text] | None = None

    def draw(self, width: int, height: int) -> Text | list[Text]:
        raise NotImplementedError

    def on_focus(self) -> None:
        self.refresh()

    def on_blur(self) -> None:
        self.refresh()

    def render_lines(self, crop: Region) -> list[Strip]:
        self._lines = None
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if self._lines is None:
            drawing = self.draw(*self.size)
            self._lines = list(drawing.split(allow_blank=True)) if isinstance(drawing, Text) else drawing
            self._base = self.rich_style
        line = self._lines[y] if y < len(self._lines) else Text()
        line.truncate(self.size.width, overflow="ellipsis", pad=True)
        return strip(line, self.app.console, self._base)


class Caption(Lines):
    """Text that wraps within a fixed height, so that changing it never lays the screen out again."""

    text = Text()

    def show(self, text: Text | str) -> None:
        text = Text(text) if isinstance(text, str) else text
        if text != self.text or text.style != self.text.style:
            self.text = text
            self.refresh()

    def draw(self, width: int, height: int) -> Text:
        if self.text.no_wrap or width < 2:
            return self.text
        lines = list(self.text.wrap(self.app.console, width))
        if len(lines) > height > 0:
            lines[height - 1].rstrip()
            lines[height - 1].append(" …")
        return Text("\n").join(lines)
