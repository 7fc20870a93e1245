"""The footer: as many of the keys in force as fit, with the report, help and quit always among them."""

from rich.style import Style
from rich.text import Text

from ntdtui.tui.widgets.lines import Lines

_ALWAYS = ("report", "help", "quit")
_NAMES = {"enter": "enter"}  # Many fonts lack the sign that Textual uses.


class Hints(Lines):
    def on_mount(self) -> None:
        self.screen.bindings_updated_signal.subscribe(self, lambda screen: self.refresh())

    def draw(self, width: int, height: int) -> Text:
        hints: dict[str, Text] = {}
        for _, binding, enabled, _ in self.screen.active_bindings.values():
            if binding.show and enabled and binding.description not in hints:
                press = Style(meta={"@click": f"app.simulate_key({binding.key!r})"})
                key = binding.key_display or _NAMES.get(binding.key) or self.app.get_key_display(binding)
                hints[binding.description] = Text.assemble((key, "bold yellow"), f" {binding.description}", style=press)
        right = Text("  ").join(hints.pop(name) for name in _ALWAYS if name in hints)
        left = Text()
        for hint in hints.values():
            if left.cell_len + hint.cell_len + 2 + right.cell_len <= width:
                left.append(hint).append("  ")
        return Text.assemble(left, " " * (width - left.cell_len - right.cell_len), right)
