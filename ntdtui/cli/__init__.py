"""The command line. `main` is the `ntd` command, and `main_app` is `ntdtui`."""

import sys
from collections.abc import Sequence


def main(arguments: Sequence[str] | None = None) -> int:
    """Run one command and return its exit code."""
    try:
        from ntdtui.cli.app import run

        return run(arguments)
    except KeyboardInterrupt:  # It may come while the modules that know the exit codes are still loading.
        return 130


def main_app() -> int:
    return main(sys.argv[1:] if sys.argv[1:] == ["--version"] else ["tui", *sys.argv[1:]])
