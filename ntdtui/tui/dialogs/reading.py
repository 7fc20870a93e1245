"""The base of the dialogs that change how the file is read, and show at once what comes of it."""

from collections.abc import Sequence
from typing import Any

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding

from core import InputError
from core.report.assumptions import size
from ntdtui.render.text import plain, safe
from ntdtui.tui.dialogs.dialog import Dialog
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.widgets.grouped_table import GroupedTable
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.table import Column
from ntdtui.tui.words import without_keys

_POLL_SECONDS = 0.1


class ReadingDialog(Dialog[None]):
    """A table of `rows` under headings. Each change takes effect at once, and is a step that can be undone."""

    AUTO_FOCUS = "GroupedTable"
    BINDINGS = [
        Binding("enter,space", "edit", "change", priority=True),
        Binding("backspace,delete", "reset", "default", key_display="del"),
    ]
    EMPTY = ""

    def __init__(self, title: str, loader: ScenarioLoader) -> None:
        super().__init__(title)
        self.loader, self.table = loader, GroupedTable()
        self._about, self._status = Caption(id="about"), Caption(id="reading")
        self._shown: object = None

    def columns(self) -> Sequence[Column]:
        raise NotImplementedError

    def rows(self) -> Sequence[Any]:
        raise NotImplementedError

    def about(self, row: Any) -> str:
        raise NotImplementedError

    def edit(self, row: Any) -> None:
        raise NotImplementedError

    def reset(self, row: Any) -> None:
        """Take back what the user or the scenario says of this row."""
        raise NotImplementedError

    @property
    def fault(self) -> str:
        """Why the last change was taken back, or else why the file cannot be read."""
        loader = self.loader
        return loader.refusal or ("" if loader.session or not loader.reading else loader.reading.error or "")

    def contents(self) -> ComposeResult:
        yield from (self.table, self._about, self._status)

    def on_mount(self) -> None:
        self._update()
        self.set_interval(_POLL_SECONDS, self._update)

    def _update(self) -> None:
        loader = self.loader
        if (shown := (loader.step, loader.entry.written, loader.contents, loader.session)) != self._shown:
            self._shown = shown
            self.table.fill(self.columns(), self.rows(), self.EMPTY)
            self.table.go_to(self.table.cursor)
        self._about.show(plain(self.about(self.table.current), "dim") if self.table.rows else "")
        if loader.is_reading:
            self._status.show(Text("Reading…", "cyan"))
        elif loader.session and not self.fault:
            self._status.show(Text(f"{size(loader.session.scenario.network)}.", "bold"))
        else:
            self._status.show(plain(" ".join(self.fault.splitlines()), "red"))

    def on_table_moved(self) -> None:
        self._update()

    def on_table_chosen(self) -> None:
        self.action_edit()

    def action_edit(self) -> None:
        if self.table.rows:
            self.edit(self.table.current)

    def action_reset(self) -> None:
        if self.table.rows:
            self.reset(self.table.current)

    def set_key(self, key: str, value: object) -> None:
        """Raises InputError for a bad value."""
        self.loader.change({key: value})
        self.loader.jobs.wake()
        self._update()

    def choose(self, key: str, value: object) -> None:
        """Set a value that was not typed, so that there is no prompt to say what is wrong with it."""
        try:
            self.set_key(key, value)
        except InputError as error:
            self.notify(safe(without_keys(str(error))), severity="error", markup=False)
