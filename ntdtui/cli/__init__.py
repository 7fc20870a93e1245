"""The command line. `main` is the `ntd` command, and `main_app` is `ntdtui`."""

import gc
import sys
from collections.abc import Sequence

from ntdtui.cli import signals

# Loading modules makes many objects and no garbage, and looking for it would take a tenth of the time to start.
_OBJECTS_BETWEEN_COLLECTIONS = 250_000


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code. After a signal that is 128 and its number, as shells have it."""
    with signals.catching_terminations():
        try:
            if arguments is None:
                gc.set_threshold(_OBJECTS_BETWEEN_COLLECTIONS)
            from ntdtui.cli.app import run

            code = run(arguments)
            signals.finish_undisturbed()
        except KeyboardInterrupt:  # It may come while the modules that know the exit codes are still loading.
            code = 130
        if arguments is None:
            gc.freeze()  # Spares the interpreter a last search for garbage.
        return 128 + number if (number := signals.termination()) else code


def main_app() -> int:
    return main(sys.argv[1:] if sys.argv[1:] == ["--version"] else ["tui", *sys.argv[1:]])
