"""Both ends of a child process that takes requests on standard input and replies on standard output."""

import os
import subprocess
import sys
from collections.abc import Mapping
from typing import Any, BinaryIO

_DETACHED: dict[str, Any]
if sys.platform == "win32":
    _DETACHED = {"creationflags": subprocess.CREATE_NEW_PROCESS_GROUP}
else:
    _DETACHED = {"start_new_session": True}


def child_command(module: str) -> list[str]:
    """The command that runs a module's `serve`.

    The child takes this process's search path, so that it finds the same code wherever it is started.
    """
    start = f"import sys; sys.path[:] = sys.argv[1:]; from {module} import serve; serve()"
    return [sys.executable, "-c", start, *sys.path]


def start_detached(module: str, environment: Mapping[str, str], stderr: int | None = None) -> subprocess.Popen[bytes]:
    """Start a module's `serve` where Ctrl+C does not reach it, so that this process decides when it stops."""
    pipe = subprocess.PIPE
    return subprocess.Popen(child_command(module), env=environment, stdin=pipe, stdout=pipe, stderr=stderr, **_DETACHED)


def take_pipes() -> tuple[BinaryIO, BinaryIO]:
    """The child's requests and replies, moved out of other code's reach.

    What is printed must not mix with the replies. And on Windows, a library that looks at standard input as it
    loads hangs while a thread is reading there.
    """
    requests, replies = os.fdopen(os.dup(0), "rb"), os.fdopen(os.dup(1), "wb")
    os.dup2(os.open(os.devnull, os.O_RDONLY), 0)
    os.dup2(2, 1)
    return requests, replies
