"""The row of the views' names, each with the letter that opens it underlined."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text

from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Lines


class Tabs(Lines):
    def __init__(self, views: Sequence[View]) -> None:
        super().__init__()
        self._views, self.front = views, views[0]

    def draw(self, width: int, height: int) -> Text:
        row = Text.assemble(("─", "bright_black"))
        for view in self._views:
            tab = Text(f" {view.TITLE} ", "bold reverse cyan" if view is self.front else "")
            at = tab.plain.lower().index(view.LETTER)
            tab.stylize("underline" if view is self.front else "bold underline yellow", at, at + 1)
            tab.stylize(Style(meta={"@click": f"screen.view({view.LETTER!r})"}))
            row.append(tab).append("──" if width > 90 else "─", "bright_black")
        return row.append("─" * (width - row.cell_len), "bright_black")
