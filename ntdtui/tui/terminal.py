"""Making do on terminals without Unicode or without colours."""

import codecs
import locale
import sys
import unicodedata
from functools import lru_cache, partial

from rich.cells import cell_len
from rich.segment import Segment
from textual.color import Color
from textual.filter import LineFilter

_TWINS = {
    "-": "─━╌–—·▔▁",
    "|": "│┃▏▎▊▕▌▐",
    "+": "╭╮╰╯┌┐└┘├┤┬┴┼",
    "o": "●○•",
    "*": "◆★",
    "x": "░×✗",
    "#": "■█",
    "<": "←‹◂≤",
    ">": "→›▸▶≥🔎",
    "^": "↑▴▲",
    "v": "↓▾▼",
    "~": "…≈",
    " ": "▂▃▄▅▆▇▉▋▍▀",
}
_ASCII = {symbol: letter for letter, symbols in _TWINS.items() for symbol in symbols} | {"━": "="}


def _encodings() -> list[str]:
    return [locale.getencoding(), getattr(sys.__stderr__, "encoding", "utf-8")]


def lacks_unicode() -> bool:
    return sys.platform != "win32" and not all(name.lower().replace("-", "") == "utf8" for name in _encodings())


def accept_any_key() -> None:
    """Textual reads keys as strict UTF-8, and has no setting for it: an é from a Latin-1 terminal would crash it."""
    if sys.platform != "win32":
        from textual.drivers import linux_driver

        decoder = partial(codecs.getincrementaldecoder(_encodings()[0]), errors="replace")
        vars(linux_driver)["getincrementaldecoder"] = lambda name: decoder


@lru_cache(maxsize=4096)
def _twin(symbol: str) -> str:
    """ASCII of the same width: a look-alike, a letter without its accent, or question marks."""
    bare = _ASCII.get(symbol) or unicodedata.normalize("NFKD", symbol)[0]
    return (bare if bare.isascii() else "?") * cell_len(symbol)


class AsciiFilter(LineFilter):
    """The last step before the terminal, so that it covers borders, scroll bars and the user's names too."""

    def apply(self, segments: list[Segment], background: Color) -> list[Segment]:
        return [
            segment if segment.text.isascii() else Segment("".join(map(_twin, segment.text)), segment.style)
            for segment in segments
        ]
