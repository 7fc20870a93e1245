"""The base of widgets that draw themselves as lines of Rich text."""

from weakref import WeakKeyDictionary

from rich.text import Text
from textual.geometry import Region
from textual.strip import Strip
from textual.widget import Widget

_titles: WeakKeyDictionary[Widget, str] = WeakKeyDictionary()


def strip(widget: Widget, line: Text) -> Strip:
    """A line in the widget's colours. Every segment gets a style, without which NO_COLOR crashes Textual."""
    return Strip(line.render(widget.app.console)).apply_style(widget.rich_style)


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

    def draw(self, width: int, height: int) -> Text:
        raise NotImplementedError

    def render_lines(self, crop: Region) -> list[Strip]:
        self._lines = None
        return super().render_lines(crop)

    def render_line(self, y: int) -> Strip:
        if self._lines is None:
            self._lines = list(self.draw(*self.size).split(allow_blank=True))
        line = self._lines[y] if y < len(self._lines) else Text()
        line.truncate(self.size.width, overflow="ellipsis", pad=True)
        return strip(self, line)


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
