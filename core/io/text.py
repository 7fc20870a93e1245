"""From a file to text, whatever it was saved as. Every reader of text starts here."""

import codecs
import re
import sys
import unicodedata
from functools import lru_cache
from pathlib import Path
from typing import Any

from core.data.errors import InputError
from core.io import limits
from core.io.draft import Report, some

_BYTE_ORDER_MARKS = (
    ((codecs.BOM_UTF32_LE, codecs.BOM_UTF32_BE), "utf-32"),
    ((codecs.BOM_UTF16_LE, codecs.BOM_UTF16_BE), "utf-16"),
)
_DECLARATION = re.compile(rb"""\s*<\?xml[^>]{0,100}encoding\s*=\s*["']([\w.-]+)""")
_MAP = re.compile(
    rb"\A(?:SQLite format|\0\0\x27\x0a|PK(?s:.{28})[^\0]{0,200}\.(?:kml|shp|shx|dbf|prj|cpg|gpkg))|<(?:\w+:)?kml\b"
    rb'|"(?:FeatureCollection|coordinates)"|(?:POINT|LINESTRING)[ ZM]*\('
)
_ONE_BYTE_PAGES = ["cp1250", "cp1251", "cp1253", "cp1254", "cp1255", "cp1256", "cp850", "mac_roman"]
_TWO_BYTE_PAGES = ["cp932", "gb18030", "cp949", "big5"]
# What other code pages look like when read as Western: runs of accents, or signs inside words.
_NOT_WESTERN = re.compile(r"[^\x00-\x7f\xa0]{4}|[^\W\d][£¥³¹¼¾¿¯‚„†‡ˆ‰‹¤¢¡]+[^\W\d]|[£¥][^\W\d]{2}")


def read_bytes(path: Path | None) -> bytes:
    """The content of a file, or of standard input for None."""
    try:
        if path is None:
            data = _read_once(sys.stdin)
        elif path.is_dir():
            raise InputError("it is a folder; name a file in it")
        else:
            with path.open("rb") as file:
                data = _read_up_to_limit(file)
    except InputError:
        raise
    except (OSError, ValueError) as error:  # A NUL in the path is a ValueError.
        raise InputError(f"cannot read it: {getattr(error, 'strerror', None) or error}") from None
    _limit_of(data).check(len(data))
    return data


def is_map(start: bytes) -> bool:
    """Whether a file that starts so holds geometry, and so may be far larger than a list of links."""
    return bool(_MAP.search(start[:65536]))


def _limit_of(start: bytes) -> limits.Limit:
    return limits.MAP_BYTES if is_map(start) else limits.FILE_BYTES


@lru_cache(maxsize=1)
def _read_once(stream: Any) -> bytes:
    """A sweep loads its scenario many times, and a pipe gives it only once."""
    if stream is None or stream.isatty():
        raise InputError("nothing is piped in; pipe a file to it, or name one")
    return _read_up_to_limit(getattr(stream, "buffer", stream))


def _read_up_to_limit(file: Any) -> bytes:
    """Read in pieces, since a pipe has no size to ask for and may never end."""
    data, most = bytearray(), limits.FILE_BYTES.most
    while len(data) <= most and (piece := file.read(2**16)):
        data += piece.encode() if isinstance(piece, str) else piece
        if len(data) > most:
            most = _limit_of(bytes(data[:65536])).most
    return bytes(data)


def decode(data: bytes, encoding: str | None, report: Report) -> str:
    """Text with plain line ends and composed accents. A code page that had to be guessed is noted."""
    data = data.removeprefix(codecs.BOM_UTF8)
    known = _marked_encoding(data) or encoding or _unmarked_encoding(data)
    chosen = known or _guess_code_page(data)
    try:
        text = data.decode(chosen)
    except LookupError:
        raise InputError(f"encoding {chosen!r} is unknown; name one such as utf-8 or cp1252") from None
    except ValueError as error:
        line = data.count(b"\n", 0, getattr(error, "start", 0)) + 1
        raise InputError(f"line {line}: it is not {chosen} text; retype the line, or set --encoding") from None
    text = text.replace("\ufeff", "").rstrip("\x1a\0").replace("\r\r\n", "\n").replace("\r\n", "\n").replace("\r", "\n")
    if "\0" in text:
        line = line_of(text, text.index("\0"))
        raise InputError(f"line {line}: a NUL byte, so it is not text; save it as CSV, xlsx, GML, GraphML or TOML")
    if not text.strip():
        raise InputError("it is empty; `ntd new` writes a scenario to start from")
    if not known:
        words = dict.fromkeys(word for word in re.findall(r"[^\s,;\"<>]+", text[:100_000]) if not word.isascii())
        report.warn(f"not UTF-8, so read as {chosen}: {some(words, 3)} (--encoding)")
    return unicodedata.normalize("NFC", text)


def line_of(text: str, position: int) -> int:
    return text.count("\n", 0, position) + 1


def _marked_encoding(data: bytes) -> str | None:
    """An encoding that the bytes prove. It wins over the user's, which may be meant for another of the files."""
    for marks, encoding in _BYTE_ORDER_MARKS:
        if data.startswith(marks):
            return encoding
    return "utf-8" if not data.isascii() and b"\0" not in data and _decodes(data, "utf-8") else None


def _unmarked_encoding(data: bytes) -> str | None:
    even, odd = data[:2000:2].count(0), data[1:2000:2].count(0)
    if abs(even - odd) > len(data[:2000]) / 10:  # UTF-16 has a zero beside each ASCII character.
        return "utf-16-be" if even > odd else "utf-16-le"
    if b"\0" in data or data.isascii():
        return "utf-8" if _decodes(data, "utf-8") else "latin-1"
    lenient = data.decode("utf-8", "replace")
    if len(lenient) - len(lenient.encode("ascii", "ignore")) >= 3 * lenient.count("\ufffd"):
        return "utf-8"  # With a stray byte, which is better named than every accent misread.
    declared = found[1].decode().lower() if (found := _DECLARATION.match(data)) else ""
    return declared if declared and not declared.startswith("utf") and _decodes(data, declared) else None


def _guess_code_page(data: bytes) -> str:
    """Statistics fail on a few short names, so the Western page is taken whenever it reads plausibly."""
    is_western = _decodes(data, "cp1252")
    if is_western and not _NOT_WESTERN.search(data.decode("cp1252")):
        return "cp1252"
    from charset_normalizer import from_bytes

    words = b" ".join(word for word in re.split(rb"[\s,;\"]+", data[:200_000]) if not word.isascii())
    # Characters of two bytes would give capitals in the middle of words.
    is_alphabetic = re.fullmatch("(?:[А-Я][а-я]{2,}+[ -]?)++", words.decode("cp1251", "replace"))
    pages = _ONE_BYTE_PAGES if is_alphabetic else _ONE_BYTE_PAGES + _TWO_BYTE_PAGES
    guesses = (match.encoding for match in from_bytes(words, cp_isolation=pages))
    return next((guess for guess in guesses if _decodes(data, guess)), "cp1252" if is_western else "latin-1")


def _decodes(data: bytes, encoding: str) -> bool:
    try:
        data.decode(encoding)
    except (LookupError, ValueError):
        return False
    return True
