"""Command lines as this platform's shell reads them: a POSIX shell, or the command prompt of Windows."""

import re
import shlex
import sys
from collections.abc import Iterable

_PLAIN = re.compile(r"[\w+=:./\\-]+", re.ASCII)
# Windows reads a backslash as itself, except that those before a quote count in pairs.
_WORD = re.compile(r'(?:\\\\|\\"|"(?:\\\\|\\"|[^"])*"?|[^\s"])+')
_QUOTE = re.compile(r'(\\*)"')


def join_command(words: Iterable[str]) -> str:
    return " ".join(map(_windows_quoted, words)) if sys.platform == "win32" else shlex.join(words)


def split_command(line: str, comments: bool = False) -> list[str]:
    """The words of a line, with `comments` only those before a #. Raises ValueError if it cannot be read."""
    if sys.platform != "win32":
        return shlex.split(line, comments)
    words = []
    for word in _WORD.findall(line):
        if comments and word.startswith("#"):
            break
        words.append(_windows_unquoted(word))
    return words


def _windows_quoted(word: str) -> str:
    """A quote is doubled, since after a backslash the command prompt would take it for the closing one."""
    if _PLAIN.fullmatch(word):
        return word
    return '"' + re.sub(r'(\\+)(?="|\Z)', r"\1\1", word).replace('"', '""') + '"'


def _windows_unquoted(word: str) -> str:
    text, is_inside = "", False
    while found := _QUOTE.search(word):
        slashes = len(found[1])
        text, word = text + word[: found.start()] + "\\" * (slashes // 2), word[found.end() :]
        if slashes % 2:
            text += '"'
        elif is_inside and word.startswith('"'):
            text, word = text + '"', word[1:]
        else:
            is_inside = not is_inside
    return text + word
