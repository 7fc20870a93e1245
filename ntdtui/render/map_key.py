"""The pens and marks of a map, and its legend. Shape tells them apart, so colour is never needed."""

from collections.abc import Mapping
from typing import NamedTuple

from rich.text import Text

from ntdtui.render.canvas import Canvas, Pen

# In the order of drawing, so that the later ones lie on top.
PENS = {
    "unused": Pen("bright_black", step=3, letter="."),
    "replaced": Pen("red", step=2, letter=":"),
    "existing": Pen("blue"),
    "went": Pen("bold red", step=2, thick=True, letter="x"),
    "chosen": Pen("bold green", thick=True, letter="#"),
    "selected": Pen("reverse magenta", thick=True, letter="*"),
}
_LABELS = {"went": "only in pinned"}
TRENCH = Pen("bold yellow", step=3, thick=True, letter="=")
THIN_CHOSEN = Pen("green", letter="#")  # Where a crowd of chosen links has no other kind to be told from.
TAG_STYLE = "bold reverse green"


class Mark(NamedTuple):
    """Each pair is the glyph and its letter in ASCII."""

    sound: str
    failing: str
    style: str


SITE = Mark("●o", "○0", "bold")
TERMINAL = Mark("◆@", "◇&", "bold yellow")
HUB = Mark("★H", "☆h", "bold cyan")
PAID = Mark("■$", "□%", "bold green")
CROSS = "×x"


def line_key(kind: str, pen: Pen, ascii_only: bool) -> Text:
    sample = Canvas(3, 1, ascii_only)
    sample.line((0, 1), (5, 1), pen)
    return Text.assemble(*sample.rows(), f" {_LABELS.get(kind, kind)}")


def legend(keys: Mapping[str, Text], width: int) -> Text:
    """As many of the keys as fit. The rarer marks need theirs more than the lines do."""
    keys = dict(keys)
    has_rare_marks = not keys.keys() <= {*PENS, "terminal", "hidden", "shades"} - {"replaced"}
    obvious = ("hidden", "selected", "unused", "terminal", "existing") if has_rare_marks else ()
    for name in (*obvious, *reversed(keys)):
        if len(keys) > 1 and sum(key.cell_len + 2 for key in keys.values()) - 2 > width:
            keys.pop(name, None)
    line = Text("  ").join(keys.values())
    line.align("center", width)
    return line
