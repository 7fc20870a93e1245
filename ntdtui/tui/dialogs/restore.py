"""The question about work that another app did not save."""

from rich.text import Text
from textual.app import ComposeResult
from textual.binding import Binding
from textual.widgets import Static

from ntdtui.render.text import plain
from ntdtui.tui.dialogs.dialog import Dialog

_LONGEST_COMMAND = 600  # The keys must stay in sight.


class Restore(Dialog[str]):
    """A dialog whose answer is "restore" or "discard"."""

    BINDINGS = [
        Binding("y,enter", "restore", "restore", key_display="y"),
        Binding("n", "dismiss", "not now"),
        Binding("delete,backspace", "discard", "discard", key_display="del"),
    ]

    def __init__(self, what: str, command: str, warning: str, can_restore: bool, can_discard: bool) -> None:
        super().__init__("Restore unsaved work?" if can_restore else "Unsaved work")
        self._parts = [plain(what), plain(command, "bold"), plain(warning, "yellow")]
        self._parts[1].truncate(_LONGEST_COMMAND, overflow="ellipsis")
        self._possible = {"restore": can_restore, "discard": can_discard}

    def contents(self) -> ComposeResult:
        yield Static(Text("\n\n").join(filter(None, self._parts)))

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        return self._possible.get(action, True)

    def action_restore(self) -> None:
        self.dismiss("restore")

    def action_discard(self) -> None:
        self.dismiss("discard")
