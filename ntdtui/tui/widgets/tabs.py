"""The row of the views' names, each after the letter that opens it."""

from collections.abc import Sequence

from rich.style import Style
from rich.text import Text

from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Lines

_ROOMY = 96


class Tabs(Lines):
    def __init__(self, views: Sequence[View]) -> None:
        super().__init__()
        self._views, self.front = views, views[0]

    def draw(self, width: int, height: int) -> Text:
        is_roomy = width >= _ROOMY
        rule = Text("─" if is_roomy else "", "bright_black")
        row = Text.assemble(rule)
        for view in self._views:
            is_front, title = view is self.front, view.TITLE if is_roomy else view.TITLE.split()[0]
            tab = Text.assemble(" ", (view.LETTER, "" if is_front else "bold yellow"), f" {title} ")
            tab.stylize("bold reverse cyan" if is_front else "")
            tab.stylize(Style(meta={"@click": f"screen.view({view.LETTER!r})"}))
            row.append(tab).append(rule)
        return row.append("─" * (width - row.cell_len), "bright_black")
