"""Four shades for the downtime of sites. Each has its own glyph, so colour is never needed."""

from bisect import bisect_right
from collections.abc import Iterable

from rich.text import Text

from core.report.drawing.ruler import ROUND_TIMES, time_label

_STEPS = [time for time in ROUND_TIMES[:-1] if time >= 0.01]  # In seconds, from 10 ms to 30 days.
_SHADES = (("░1", "green"), ("▒2", "yellow"), ("▓3", "bright_red"), ("█4", "bold red"))  # Glyph and ASCII, and style.


class Shades:
    """The darkest is for the round step that the worst of these downtimes, in seconds a year, has reached."""

    def __init__(self, downtimes: Iterable[float]) -> None:
        reached = max(bisect_right(_STEPS, max(downtimes)), len(_SHADES) - 1)
        self._steps = _STEPS[reached - len(_SHADES) + 1 : reached]

    def mark(self, downtime: float, ascii_only: bool) -> tuple[str, str]:
        glyphs, style = _SHADES[bisect_right(self._steps, downtime)]
        return glyphs[ascii_only], style

    def legend(self, ascii_only: bool) -> Text:
        """The shades, with the downtime at which each gives way to the next."""
        legend = Text.assemble(self.mark(0, ascii_only))
        for step in self._steps:
            legend.append(f" <{time_label(step)}< " if ascii_only else f" {time_label(step)} ")
            legend.append(*self.mark(step, ascii_only))
        return legend
