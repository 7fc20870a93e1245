"""Saying what each of the file's status words, or a map's layers, means."""

from rich.text import Text

from ntdtui.render.text import plain, safe
from ntdtui.tui.dialogs.picker import Picker
from ntdtui.tui.dialogs.reading import ReadingDialog
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.widgets.grouped_table import heading
from ntdtui.tui.widgets.table import Column

_MEANINGS = {
    "built": "It exists: in every design, at no cost",
    "planned": "It is on offer, at its price",
    "gone": "It is left out",
}
_AS_READ = {"running": "in operation", "no": "planned", "": "not said"}


class StatusesDialog(ReadingDialog):
    EMPTY = "No column of statuses or layer was found. If there is one, give it its role under Columns."

    def __init__(self, loader: ScenarioLoader) -> None:
        super().__init__("Statuses and layers", loader)

    def columns(self) -> list[Column]:
        return [
            Column("In the file", 45, lambda word: f" {safe(word)}", align="left"),
            Column("Means", 20, self._meaning, align="left"),
        ]

    def rows(self) -> list[Text | str]:
        words = self.loader.contents.statuses
        return [heading("Links"), *words] if words else []

    def about(self, word: str) -> str:
        return "Enter says whether these links are built, planned or gone. A link's own status wins over its layer's."

    def _meaning(self, word: str) -> Text:
        meaning = self.loader.contents.statuses.get(word, "")
        is_stated = len(self._others(word)) < len(self.loader.value("statuses") or ())
        return plain(_AS_READ.get(meaning, meaning), "bold yellow" if is_stated else "cyan" if meaning else "dim")

    def _others(self, word: str) -> tuple[str, ...]:
        entries = self.loader.value("statuses") or ()
        return tuple(entry for entry in entries if entry.rpartition("=")[0].strip().casefold() != word.casefold())

    def reset(self, word: str) -> None:
        self.choose("statuses", self._others(word) or None)

    def edit(self, word: str) -> None:
        def picked(meanings: list[str] | None) -> None:
            if meanings:
                self.choose("statuses", (*self._others(word), f"{word}={meanings[0]}"))

        now = self.loader.contents.statuses.get(word, "")
        self.app.push_screen(Picker(f"{safe(word)} means", _MEANINGS, [now]), picked)
