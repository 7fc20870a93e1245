"""A number on one row, moved by arrows or the mouse, typed, or switched off."""

from collections.abc import Callable

from rich.text import Text
from textual import events
from textual.binding import Binding

from core.report.words import with_unit
from ntdtui.tui.tracks import Track
from ntdtui.tui.widgets.control_row import ControlRow

_VALUE_WIDTH = 12
_SHORTEST_TRACK = 6


class Slider(ControlRow):
    """A slider for one limit.

    Without a `track`, which is unknown while the network is being measured, it can only be typed or switched.
    """

    BINDINGS = [
        Binding("left", "step(-1)", "move", key_display="←→"),
        Binding("right", "step(1)", "move", show=False),
        Binding("left_square_bracket,shift+left,pagedown", "step(-1, True)", "jump", show=False),
        Binding("right_square_bracket,shift+right,pageup", "step(1, True)", "jump", show=False),
        Binding("home", "end(0)", "Least", show=False),
        Binding("end", "end(1)", "Most", show=False),
        Binding("enter,equals_sign", "type", "type", key_display="0-9"),
        Binding("space", "switch", "on/off"),
    ]

    def __init__(self, key: str, label: str, show: Callable[[float], str]) -> None:
        super().__init__(key, label)
        self.value: float | None = None
        self.track: Track | None = None
        self.unavailable = ""  # Why this limit does not apply.
        self.resting: float | None = None  # The value to come back on with.
        self.off = "off"  # What stands for no value.
        self.start: float | None = None  # The value that no value amounts to, if any.
        self.unit = ""  # One that depends on the scenario.
        self.typed: str | None = None
        self._show = show
        self._bar = range(0)
        self._dragging = self._has_dragged = False

    def show(self, value: float | None, track: Track | None, hint: str, unavailable: str = "") -> None:
        if (value, track, unavailable) != (self.value, self.track, self.unavailable):
            self.refresh()
        self.value, self.track, self.hint, self.unavailable = value, track, hint, unavailable
        self.resting = self.resting if value is None else value

    def draw(self, width: int, height: int) -> Text:
        self._bar = range(0)
        if self.typed is not None:
            typed = self.typed[-max(width - self.LABEL_WIDTH - 1, 1) :]
            prompt = "" if typed or width < 41 else " type a number, then enter"
            return Text.assemble(self.heading(), (typed, "bold"), (" ", "reverse"), (prompt, "dim"))
        if self.unavailable:
            return Text.assemble(self.heading(), (self.unavailable, "dim"))
        value = Text(self.off, "dim")
        if self.value is not None:
            value = Text(with_unit(self._show(self.value), self.unit), "bold cyan")
        if self.value is not None and self.track and not self.track.allows(self.value):
            value.style = "bold red"
        # A track that changed its length under the mouse would make the handle jump.
        length = width - self.LABEL_WIDTH - 1 - max(_VALUE_WIDTH if width < 56 else 16, value.cell_len)
        if length < _SHORTEST_TRACK:
            return Text.assemble(self.heading(), value)
        self._bar = range(self.LABEL_WIDTH, self.LABEL_WIDTH + length)
        return Text.assemble(self.heading(), self._draw_track(length), " ", value)

    def _draw_track(self, length: int) -> Text:
        if not (track := self.track):
            return Text("╌" * length, "dim")
        handle = -1 if self.value is None else round(track.share(self.value) * (length - 1))
        bar = Text()
        for cell in range(length):
            if cell == handle:
                bar.append("●", "bold")
            elif not track.allows(track.at(cell / (length - 1))):
                bar.append("░", "dim red" if self.value is None else "red")
            else:
                bar.append(*(("━", "cyan") if cell < handle else ("─", "bright_black")))
        return bar

    def _move(self, value: float | None) -> None:
        if self.unavailable:
            self.notify(f"{self.label} {self.unavailable}.", markup=False)
        elif value != self.value:
            self.ask_for(value, continues=self._has_dragged)
            self._has_dragged = self._dragging

    def action_step(self, direction: int, coarse: bool = False) -> None:
        if (value := self.start if self.value is None else self.value) is None:
            self.action_switch()
        elif self.track:
            self._move(self.track.step(value, direction, coarse))

    def action_end(self, share: int) -> None:
        if self.track:
            self._move(self.track.at(share))

    def action_switch(self) -> None:
        if self.value is not None or self.unavailable:
            self._move(None)
        elif self.resting is not None:
            self._move(self.resting)
        elif self.track:
            self._move(self.track.middle)

    def action_type(self) -> None:
        self._edit("")

    def _edit(self, typed: str | None) -> None:
        self.typed = typed
        self.refresh()

    def on_key(self, event: events.Key) -> None:
        letter = event.character if event.is_printable and event.character else ""
        if self.typed is None:
            if not letter or letter not in "0123456789.-€$£":
                return
            self._edit(letter)
        elif event.key in ("enter", "escape"):
            if event.key == "enter" and self.typed.strip():
                self.ask_for(self.typed.strip())
            self._edit(None)
        elif letter or event.key == "backspace":
            self._edit(self.typed + letter if letter else self.typed[:-1])
        else:
            self._edit(None)
            return
        event.stop()
        event.prevent_default()

    def on_paste(self, event: events.Paste) -> None:
        self._edit((self.typed or "") + "".join(filter(str.isprintable, event.text[:40])))

    def on_blur(self) -> None:
        self.typed = None

    def on_mouse_down(self, event: events.MouseDown) -> None:
        if event.x in self._bar:
            self._dragging = True
            self.capture_mouse()
            self._drag(event.x)
        elif event.x < self.LABEL_WIDTH:
            self.action_switch()
        else:
            self.action_type()

    def on_mouse_move(self, event: events.MouseMove) -> None:
        if self._dragging:
            self._drag(event.x)

    def on_mouse_up(self) -> None:
        self._dragging = self._has_dragged = False
        self.release_mouse()

    def _drag(self, x: int) -> None:
        if self.track and self._bar:
            self._move(self.track.at((x - self._bar.start) / (len(self._bar) - 1)))
