"""The terminal app. It asks `core` for every figure and shows it with the renderers that the commands use."""

import gc
import os
import signal
import sys
from collections.abc import Mapping, Sequence
from contextlib import suppress
from typing import TYPE_CHECKING

from core.io.scenario.keys import parse_overrides
from ntdtui.tui.library import Library
from ntdtui.tui.solver import ChildSolver

if TYPE_CHECKING:
    from ntdtui.tui.app import NtdApp

__all__ = ["run"]

_NO_TERMINAL = """\
ntd: the app needs a terminal. In a script or a pipe, use the commands:
  ntd list              the scenarios at hand
  ntd solve SCENARIO    the best design, also with --json or --csv
  ntd --help            all the others"""
# The screen waits this long for the interpreter after each system call while a file is being read.
_SWITCH_INTERVAL = 0.002
# A collection holds up the keys, so young ones are kept small and full ones rare.
_GARBAGE_THRESHOLDS = 2000, 5, 1000


def run(paths: Sequence[str], overrides: Mapping[str, object]) -> int:
    """Open the app on these files and folders, or on the current folder, and return the exit code.

    Raises InputError for a path that does not exist or an override that cannot be read.
    """
    # Textual reads standard input and draws on standard error; output in a pipe means that a script is calling.
    if not all(stream is not None and stream.isatty() for stream in (sys.stdin, sys.stdout, sys.stderr)):
        print(_NO_TERMINAL, file=sys.stderr)
        return 2
    library = Library(paths, parse_overrides(overrides))
    solver = ChildSolver()  # It loads while the app does.
    gc.disable()  # Loading Textual makes no garbage, and looking for it takes a tenth of the time to start.
    from ntdtui.tui.app import NtdApp
    from ntdtui.tui.recovery import Recovery
    from ntdtui.tui.terminal import accept_any_key

    accept_any_key()
    recovery = Recovery()
    app = NtdApp(library, solver, recovery)
    gc.freeze()
    gc.enable()
    sys.setswitchinterval(_SWITCH_INTERVAL)
    gc.set_threshold(*_GARBAGE_THRESHOLDS)
    _quit_on_sigterm(app)
    _die_with_the_terminal(app)
    try:
        app.run()
    finally:
        solver.close()
        recovery.close(is_given_up=app.has_quit_by_choice)
    gc.freeze()  # Spares the interpreter a last search for garbage.
    for line in app.parting_lines():
        print(line)
    return app.return_code or 0


def _quit_on_sigterm(app: "NtdApp") -> None:
    """Quit without a question, so that the terminal is given back and the parting commands keep the changes."""
    import asyncio

    def handle(*_: object) -> None:
        with suppress(RuntimeError):  # No loop runs: the app has quit already.
            asyncio.get_running_loop().call_soon_threadsafe(app.call_later, app.leave, 128 + signal.SIGTERM)

    # Until its first message the app has no screen to leave, and the signal ends it as it does any command.
    app.call_later(signal.signal, signal.SIGTERM, handle)


def _die_with_the_terminal(app: "NtdApp") -> None:
    """There is then no terminal to give back, and the unsaved work has its copy. Under nohup no signal comes."""
    if sys.platform == "win32":
        return

    def check() -> None:
        if not os.isatty(0):
            os._exit(128 + signal.SIGHUP)

    if signal.getsignal(signal.SIGHUP) != signal.SIG_IGN:
        signal.signal(signal.SIGHUP, signal.SIG_DFL)
    app.call_later(app.set_interval, 1, check)
