"""The keys that say how the file is read: what is built, what is on offer, and the rates and failure figures."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import InputError
from core.io.scenario.keys import KEYS, Key
from core.report.assumptions import size
from ntdtui.render.command_line import argument
from ntdtui.render.text import plain, safe
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.dialogs.picker import Picker
from ntdtui.tui.dialogs.prompt import PathPrompt, Prompt, as_path
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.widgets.grouped_table import GroupedTable, heading
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import Column

_GROUPS = {
    "What is there, and what could be added": {
        "existing": "The file's links are built",
        "candidates": "New links from each site",
        "offers": "A file of offers",
        "nodes_file": "A file of sites",
    },
    "Prices": {
        "cost_per_km": "Price for each km",
        "fixed_cost": "Fixed price of a link",
        "site_cost": "Price of a site",
        "currency": "Currency",
    },
    "Money over the years": {
        "cancellable": "Leases can be cancelled",
        "discount_rate": "Discount rate",
        "budgets": "A budget for each year",
    },
    "Failures": {
        "cuts_per_1000km": "Cuts a year in 1000 km",
        "repair_hours": "Hours to repair",
        "link_reliability": "Availability of every link",
        "site_reliability": "Availability of sites",
        "risks_file": "A file of shared risks",
        "risk_reliability": "Availability of risks",
        "without": "What if these were gone",
    },
}
_LABELS = {name: label for group in _GROUPS.values() for name, label in group.items()}
_OTHERS = [key for name, key in KEYS.items() if key.table == "network" and name not in _LABELS]
_UNSET = "not set"
_POLL_SECONDS = 0.1


class NetworkDialog(Dialog[None]):
    """A table of the keys. Each change takes effect at once, and is a step that can be undone."""

    AUTO_FOCUS = "GroupedTable"
    BINDINGS = [
        Binding("enter,space", "edit", "change", priority=True),
        Binding("backspace,delete", "unset", "unset", key_display="del"),
    ]

    def __init__(self, loader: ScenarioLoader) -> None:
        super().__init__("The network")
        self._loader = loader
        self._table, self._about, self._status = GroupedTable(), Caption(id="about"), Caption(id="reading")
        self._shown: object = None

    def contents(self) -> ComposeResult:
        yield from (self._table, self._about, self._status)

    def on_mount(self) -> None:
        rows: list[Text | Key] = []
        for title, group in _GROUPS.items():
            rows += [heading(title), *(KEYS[name] for name in group)]
        columns = [
            Column("", 27, lambda key: f" {_label(key)}", align="left"),
            Column("", 19, self._value, align="left"),
            Column("", 20, lambda key: Text(key.flag, "dim"), align="left"),
        ]
        self._table.fill(columns, [*rows, heading("Other values, and how to read the file"), *_OTHERS])
        self._table.go_to(1)
        self._update()
        self.set_interval(_POLL_SECONDS, self._update)

    def _value(self, key: Key) -> Text:
        value = self._loader.value(key.name)
        style = "bold yellow" if key.name in self._loader.step.changes else "cyan"
        if key.kind == "switch":
            return Text("yes" if value else "no", style)
        return Text(_UNSET, "dim") if value in (None, ()) else plain(argument(key.name, value), style)

    def _update(self) -> None:
        loader = self._loader
        self._about.show(Text(self._table.current.help, "dim"))
        if loader.is_reading:
            self._status.show(Text("Reading…", "cyan"))
        elif loader.session and not loader.refusal:
            self._status.show(Text(f"{size(loader.session.scenario.network)}.", "bold"))
        else:
            self._status.show(plain(loader.refusal or (loader.reading and loader.reading.error), "red"))
        if (shown := (loader.step, loader.entry.written)) != self._shown:
            self._shown = shown
            self._table.refresh()

    def on_table_moved(self) -> None:
        self._update()

    def on_table_chosen(self) -> None:
        self.action_edit()

    def _set(self, key: Key, value: object) -> None:
        """Change a key. Raises InputError for a bad value."""
        self._loader.change({key.name: value})
        self._loader.jobs.wake()
        self._update()

    def _choose(self, key: Key, value: object) -> None:
        """Set a value that was not typed, so that there is no prompt to say what is wrong with it."""
        try:
            self._set(key, value)
        except InputError as error:
            self.notify(plain(error).plain, severity="error", markup=False)

    def action_unset(self) -> None:
        self._choose(self._table.current, None)

    def action_edit(self) -> None:
        key = self._table.current
        value = self._loader.value(key.name)

        def take(text: str) -> None:
            if key.kind == "path" and text and not as_path(text).is_file():
                raise InputError(f"{safe(text)}: there is no such file")
            self._set(key, (str(as_path(text)) if key.kind == "path" else text) if text else None)

        def picked(words: list[str] | None) -> None:
            if words:
                self._choose(key, None if words[0] == _UNSET else words[0])

        if key.kind == "switch":
            self._choose(key, not value)
        elif key.choices:
            self.app.push_screen(Picker(_label(key), dict.fromkeys((_UNSET, *key.choices), ""), [value]), picked)
        else:
            prompt = PathPrompt if key.kind == "path" else Prompt
            text = "" if value in (None, ()) else argument(key.name, value)
            self.app.push_screen(prompt(_label(key), f"{key.help} Leave it empty to unset it.", text, take))


def _label(key: Key) -> str:
    return _LABELS.get(key.name) or key.name.replace("_", " ").capitalize()
