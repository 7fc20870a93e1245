"""Results go to standard output and all else to standard error, whatever these are attached to."""

import codecs
import errno
import locale
import os
import sys
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from typing import TextIO

from rich.console import Console, RenderableType
from rich.table import Column, Table
from rich.text import Text

from core import InputError
from ntdtui.cli import signals
from ntdtui.render.text import plain, safe

_LABEL_STYLES = {"error": "bold red", "note": "yellow"}


class ReaderLeft(BaseException):
    """The other end of a pipe has read enough, as `head` does. It is no error, so nothing catches it on its way up."""


class _Console(Console):
    @property
    def encoding(self) -> str:
        """Python writes UTF-8 in the C locale too, where the terminal may not read it; Rich draws by this name."""
        if sys.platform != "win32" and codecs.lookup(locale.getencoding()).name != "utf-8":
            return "ascii"
        return super().encoding

    def on_broken_pipe(self) -> None:
        raise BrokenPipeError


def console(stream: TextIO) -> Console:
    return _Console(file=stream, markup=False, emoji=False, highlight=False)


def prepare() -> None:
    """Make sure that both streams are there, and that no name can fail to be written to them."""
    for name in ("stdout", "stderr"):
        if getattr(sys, name) is None:
            setattr(sys, name, open(os.devnull, "w"))  # noqa: SIM115, PTH123 - it stays open until exit
        if reconfigure := getattr(getattr(sys, name), "reconfigure", None):
            reconfigure(errors="backslashreplace")


def are_joined() -> bool:
    """Whether standard output and standard error go to the same terminal, pipe or file."""
    if sys.stdout.isatty() and sys.stderr.isatty():
        return True
    with suppress(OSError, ValueError):  # A stream that is kept in memory has no descriptor.
        out, err = os.fstat(sys.stdout.fileno()), os.fstat(sys.stderr.fileno())
        return out.st_ino != 0 and os.path.samestat(out, err)  # Windows numbers no pipe, so all would seem the same.
    return False


def show(renderable: RenderableType, stream: TextIO | None = None) -> None:
    """Print for people, on standard output by default."""
    stream = stream or sys.stdout
    screen = console(stream)
    with writing(stream):
        if screen.is_terminal:
            screen.print(renderable)
            return
        with screen.capture() as captured:
            screen.print(renderable)
        stream.write("".join(line.rstrip(" ") + "\n" for line in captured.get().splitlines()))


def emit(text: str) -> None:
    """Print for programs: as it is, and in UTF-8 whatever the locale."""
    with writing(sys.stdout):
        sys.stdout.buffer.write(text.encode(errors="backslashreplace"))


def say(label: str, message: str) -> None:
    """An "error" or a "note" on standard error. It is wrapped for a terminal, and kept to one line for a log."""
    if not sys.stderr.isatty():
        with writing(sys.stderr):
            sys.stderr.write(f"{label}: {safe(message)}\n")
        return
    hanging = Table.grid(Column(no_wrap=True), Column(overflow="fold"), padding=(0, 1))
    hanging.add_row(Text(f"{label}:", _LABEL_STYLES[label]), plain(message))
    show(hanging, sys.stderr)


@contextmanager
def writing(stream: TextIO) -> Iterator[None]:
    """Flushes the stream, and decides what a failure to write to it means."""
    try:
        yield
        stream.flush()
    except OSError as error:
        # What is left in the buffer would fail again when Python exits.
        with suppress(OSError):
            os.dup2(os.open(os.devnull, os.O_WRONLY), stream.fileno())
        if stream is sys.stderr:  # The result is still wanted.
            return
        if _reader_has_left(error):
            raise ReaderLeft from None
        raise InputError(f"cannot write to standard output: {error.strerror}") from None


def _reader_has_left(error: OSError) -> bool:
    if error.errno == errno.EINVAL:  # How Windows says that a pipe is closed.
        return sys.platform == "win32"
    if error.errno == errno.EIO:  # After a hangup it is the closed terminal, and otherwise a failing disk.
        return signals.termination() is not None
    return isinstance(error, BrokenPipeError)
