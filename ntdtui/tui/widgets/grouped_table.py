"""A table whose rows come under headings, which the cursor passes over."""

from rich.text import Text

from ntdtui.tui.widgets.table import Table


def heading(title: str) -> Text:
    return Text.assemble((title, "bold cyan"))


class GroupedTable(Table):
    """A table with headings among its rows. Each heading has at least one row under it."""

    def go_to(self, index: int) -> None:
        index = max(min(index, len(self.rows) - 1), 1)
        if index < len(self.rows) and isinstance(self.rows[index], Text):
            index += 1 if index >= self.cursor else -1
        super().go_to(index)
        if index == 1:
            self.scroll_to(y=0, animate=False)
