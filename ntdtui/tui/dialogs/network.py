"""The keys that say how the file is read: what is built, what is on offer, and the rates and failure figures."""

from rich.text import Text

from core import InputError, Scenario
from core.io.names import join_names, split_names
from core.io.scenario.keys import KEYS, Key
from ntdtui.render.command_line import argument
from ntdtui.render.text import plain, safe
from ntdtui.tui.dialogs.chooser import FileChooser
from ntdtui.tui.dialogs.columns import ColumnsDialog
from ntdtui.tui.dialogs.picker import Picker
from ntdtui.tui.dialogs.prompt import Prompt, as_path
from ntdtui.tui.dialogs.reading import ReadingDialog
from ntdtui.tui.dialogs.statuses import StatusesDialog
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.network_keys import GROUPS, UNGROUPED, default_of, label_of, value_text
from ntdtui.tui.widgets.grouped_table import heading
from ntdtui.tui.widgets.table import Column
from ntdtui.tui.words import without_keys

_DEFAULT = "default"
_LISTS = {"columns": ColumnsDialog, "statuses": StatusesDialog}


class NetworkDialog(ReadingDialog):
    def __init__(self, loader: ScenarioLoader) -> None:
        super().__init__("The network", loader)

    @property
    def _scenario(self) -> Scenario | None:
        return self.loader.session.scenario if self.loader.session else None

    def on_mount(self) -> None:
        """For a file that was refused, the cursor starts on the first remedy that the message names."""
        remedies = [key for key in KEYS.values() if key.table == "network" and key.flag in self.fault]
        if remedies:
            self.call_later(self.table.select, min(remedies, key=lambda key: self.fault.index(key.flag)))

    def columns(self) -> list[Column]:
        return [
            Column("", 28, lambda key: f" {label_of(key)}", align="left"),
            Column("", 43, self._value, align="left"),
        ]

    def rows(self) -> list[Text | Key]:
        rows: list[Text | Key] = []
        for title, group in GROUPS.items():
            rows += [heading(title), *(KEYS[name] for name in group)]
        return [*rows, *UNGROUPED]

    def about(self, key: Key) -> str:
        return f"{without_keys(key.help)} ({key.flag})"

    def _value(self, key: Key) -> Text:
        value = self.loader.value(key.name)
        if value in (None, ()):
            return plain(default_of(key, self._scenario), "dim")
        style = "bold yellow" if key.name in self.loader.step.changes else "cyan"
        return plain(value_text(key, value, self._scenario), style)

    def reset(self, key: Key) -> None:
        self.choose(key.name, None)

    def edit(self, key: Key) -> None:
        value, default = self.loader.value(key.name), default_of(key, self._scenario)

        def take(text: str) -> None:
            if key.kind == "path" and not as_path(text).is_file():
                raise InputError(f"{safe(text)}: there is no such file")
            self.set_key(key.name, str(as_path(text)) if key.kind == "path" else text or None)

        def picked(words: list[str] | None) -> None:
            if words:
                self.choose(key.name, None if words[0] == _DEFAULT else words[0])

        if key.kind == "switch":
            self.choose(key.name, not value)
        elif key.name in _LISTS:
            self.app.push_screen(_LISTS[key.name](self.loader))
        elif key.name == "sheet" and self.loader.contents.sheets:
            self._pick_sheets(value)
        elif key.choices:
            options = {_DEFAULT: default} | dict.fromkeys(key.choices, "")
            self.app.push_screen(Picker(label_of(key), options, [value or _DEFAULT]), picked)
        elif key.kind == "path":
            self.app.push_screen(FileChooser(label_of(key), key.help, value or "", take))
        else:
            text = "" if value in (None, ()) else argument(key.name, value)
            about = f"{without_keys(key.help)} If it is empty: {default}."
            self.app.push_screen(Prompt(label_of(key), about, text, take))

    def _pick_sheets(self, value: str | None) -> None:
        def picked(names: list[str] | None) -> None:
            if names is not None:
                self.choose("sheet", join_names(names) or None)

        sheets, asked = self.loader.contents.sheets, {value, *split_names(value or "")}
        asked = {name.casefold() for name in asked if name}
        now = [name for name in sheets if name.casefold() in asked]
        title = "Tick those that hold links, or none to let ntd tell"
        self.app.push_screen(Picker(title, dict.fromkeys(sheets, ""), now, several=True), picked)
