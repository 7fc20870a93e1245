"""Saying what each of the file's columns holds."""

from rich.text import Text

from ntdtui.render.text import plain, safe
from ntdtui.tui.column_roles import FileColumn, role_in_words
from ntdtui.tui.dialogs.picker import Picker
from ntdtui.tui.dialogs.reading import ReadingDialog
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.widgets.grouped_table import heading
from ntdtui.tui.widgets.table import Column

_UNUSED = "not used"


class ColumnsDialog(ReadingDialog):
    EMPTY = "No table with columns was found in the file."

    def __init__(self, loader: ScenarioLoader) -> None:
        super().__init__("Columns", loader)

    @property
    def _entries(self) -> tuple[str, ...]:
        return self.loader.value("columns") or ()

    def columns(self) -> list[Column]:
        return [
            Column("In the file", 24, lambda column: f" {safe(column.heading)}", align="left"),
            Column("Holds", 20, self._role, align="left"),
            Column("Such as", 25, lambda column: plain(_samples(column), "dim"), align="left"),
        ]

    def rows(self) -> list[Text | FileColumn]:
        rows: list[Text | FileColumn] = []
        for header in (header for header in self.loader.contents.headers if header.headings):
            rows.append(heading(f"A table of {header.kind}"))
            rows += [FileColumn(header, place) for place in range(len(header.headings))]
        return rows

    def about(self, column: FileColumn) -> str:
        return ": ".join(filter(None, (column.heading, _samples(column))))

    def _role(self, column: FileColumn) -> Text:
        if role := column.role(self._entries):
            return Text(role_in_words(role), "bold yellow" if column.stated_role(self._entries) else "cyan")
        return Text(_UNUSED, "dim")

    def reset(self, column: FileColumn) -> None:
        self.choose("columns", column.unstated(self._entries) or None)

    def edit(self, column: FileColumn) -> None:
        roles, now = {role_in_words(role): role for role in column.header.offered}, column.role(self._entries)

        def picked(words: list[str] | None) -> None:
            if words and words[0] == _UNUSED:
                self.choose("columns", column.left_out(self._entries) or None)
            elif words:
                self.choose("columns", column.with_role(roles[words[0]], self._entries))

        options = dict.fromkeys((_UNUSED, *roles), "")
        picker = Picker(f"{safe(column.heading)} holds", options, [role_in_words(now) if now else _UNUSED])
        self.app.push_screen(picker, picked)


def _samples(column: FileColumn) -> str:
    return " · ".join(column.header.samples[column.place])
