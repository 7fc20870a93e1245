"""Four shades for the downtime of sites. Each has its own glyph, so colour is never needed."""

from bisect import bisect_right
from collections.abc import Iterable

from rich.text import Text

_STEPS = {
    0.01: "10 ms",
    0.1: "0.1 s",
    1: "1 s",
    10: "10 s",
    60: "1 min",
    600: "10 min",
    3600: "1 h",
    36_000: "10 h",
    345_600: "4 days",
    2_592_000: "30 days",
}
_SHADES = (("░1", "green"), ("▒2", "yellow"), ("▓3", "bright_red"), ("█4", "bold red"))  # Glyph and ASCII, and style.


class Shades:
    """The darkest is for the round step that the worst of these downtimes, in seconds a year, has reached."""

    def __init__(self, downtimes: Iterable[float]) -> None:
        steps = list(_STEPS)
        reached = max(bisect_right(steps, max(downtimes)), len(_SHADES) - 1)
        self._steps = steps[reached - len(_SHADES) + 1 : reached]

    def mark(self, downtime: float, ascii_only: bool) -> tuple[str, str]:
        glyphs, style = _SHADES[bisect_right(self._steps, downtime)]
        return glyphs[ascii_only], style

    def legend(self, ascii_only: bool) -> Text:
        """The shades, with the downtime at which each gives way to the next."""
        legend = Text.assemble(self.mark(0, ascii_only))
        for step in self._steps:
            legend.append(f" <{_STEPS[step]}< " if ascii_only else f" {_STEPS[step]} ")
            legend.append(*self.mark(step, ascii_only))
        return legend
