"""Both ends of a child process that takes requests on standard input and replies on standard output."""

import os
import sys
from typing import BinaryIO


def child_command(module: str) -> list[str]:
    """The command that runs a module's `serve`.

    The child takes this process's search path, so that it finds the same code wherever it is started.
    """
    start = f"import sys; sys.path[:] = sys.argv[1:]; from {module} import serve; serve()"
    return [sys.executable, "-c", start, *sys.path]


def take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """The child's requests and replies, moved out of other code's reach.

    What is printed must not mix with the replies. And on Windows, a library that looks at standard input as it
    loads hangs while a thread is reading there.
    """
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies
