"""Exit codes, and the message and code for each way in which a command can fail."""

import os
import traceback
from enum import IntEnum

from core import Interrupted, NtdError
from core.studies.executors import RunLost


class ExitCode(IntEnum):
    """How a command ended. With many scenarios, the command's code is the highest among them.

    After SIGTERM or SIGHUP, `main` returns 128 and the signal's number instead.
    """

    OK = 0
    BUG = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NONE_FOUND = 4
    INTERRUPTED = 130


def explain(error: Exception) -> tuple[ExitCode, tuple[str, ...]]:
    """The exit code for an error, and a line for each of its faults."""
    if isinstance(error, Interrupted):
        return ExitCode.INTERRUPTED, (str(error),)
    if isinstance(error, RunLost):
        return ExitCode.BUG, (str(error),)
    if isinstance(error, NtdError):
        return ExitCode.BAD_INPUT, getattr(error, "faults", (str(error),))
    if isinstance(error, MemoryError):
        return ExitCode.BUG, ("out of memory",)
    if os.environ.get("NTD_DEBUG"):
        return ExitCode.BUG, tuple("".join(traceback.format_exception(error)).splitlines())
    cause = f"{type(error).__name__}: {str(error)[:200]}"
    return ExitCode.BUG, (f"this is a bug in ntd ({cause}); set NTD_DEBUG=1 for the details to report",)
