"""One row that shows and changes one key of the scenario."""

from collections.abc import Callable, Mapping

from rich.text import Text
from textual import events
from textual.binding import Binding

from ntdtui.tui.dialogs.picker import Picker
from ntdtui.tui.widgets.lines import Lines
from ntdtui.tui.widgets.shortcuts import LETTERS

Change = Callable[[Mapping[str, object], bool], None]  # True if it continues the last, as in a drag.


class ControlRow(Lines, can_focus=True):
    """A row that shows and changes one key.

    It asks for a change, and is shown the value that was accepted before `change` returns.
    """

    BINDINGS = [
        Binding("f", "app.open_file", "open"),  # So that it leads the footer of the first screen.
        Binding("up,k", "app.focus_previous", "Previous", show=False),
        Binding("down,j", "app.focus_next", "Next", show=False),
    ]
    LABEL_WIDTH = 14

    def __init__(self, key: str, label: str) -> None:
        super().__init__(id=key)
        self.key, self.label = key, label
        self.hint = ""
        self.change: Change = lambda changes, continues: None

    def ask_for(self, value: object, continues: bool = False) -> None:
        self.change({self.key: value}, continues)

    def heading(self) -> Text:
        """The label, after the letter that leads here."""
        label = (self.label, "bold reverse" if self.has_focus else "")
        heading = Text.assemble((LETTERS[self.key], "bold yellow"), " ", label)
        heading.truncate(self.LABEL_WIDTH, pad=True)
        return heading


class Choice(ControlRow):
    """One of a few words. `options` says what each means."""

    BINDINGS = [
        Binding("left", "cycle(-1)", "change", key_display="←→"),
        Binding("right", "cycle(1)", "change", show=False),
        Binding("enter,space", "pick", "list", key_display="enter"),
    ]
    LABEL_WIDTH = 12
    value = ""
    options: Mapping[str, str] = {}

    def show(self, value: str, options: Mapping[str, str]) -> None:
        if value != self.value:
            self.refresh()
        self.value, self.options, self.hint = value, options, options.get(value, "")

    def draw(self, width: int, height: int) -> Text:
        return Text.assemble(self.heading(), (self.value, "cyan"), (" ▾", "dim"))

    def action_cycle(self, direction: int) -> None:
        words = list(self.options)
        at = words.index(self.value) if self.value in words else 0
        self.ask_for(words[(at + direction) % len(words)])

    def action_pick(self) -> None:
        picker = Picker(self.label, self.options, [self.value])
        self.app.push_screen(picker, lambda picked: self.ask_for(picked[0]) if picked else None)

    def on_click(self, event: events.Click) -> None:
        self.action_pick()


class SiteChoice(Choice):
    """Any number of sites, which are `picked` from a list with this `title`."""

    BINDINGS = [Binding("left,right", "pick", "list", show=False)]
    picked: tuple[str, ...] = ()

    def __init__(self, key: str, label: str, title: str) -> None:
        super().__init__(key, label)
        self._title = title

    def action_pick(self) -> None:
        picker = Picker(self._title, self.options, self.picked, several=True)
        self.app.push_screen(picker, lambda names: None if names is None else self.ask_for(names))
