from collections.abc import Sequence
from typing import Annotated

from core.io.scenario.keys import parse_overrides
from ntdtui.cli import flags

_PATHS = flags.scenario_argument("[PATH...]", "Files, folders or bundled names; by default, the current folder.")


@flags.with_keys()
def tui(overrides: flags.Overrides, paths: Annotated[list[str] | None, _PATHS] = None) -> int:
    """Explore designs in the terminal app.

    Move the limits and watch the design change. `?` shows the keys, and `q` quits.

    Examples:
        ntd                                    # bundled and local scenarios
        ntd tui geant
        ntd tui my.gml --existing --candidates 5 --max-cost 5000
    """
    parse_overrides(overrides)  # A mistyped flag is easier to correct here than inside the app.
    return open_app(paths or [], overrides)


def open_app(paths: Sequence[str], overrides: flags.Overrides) -> int:
    from ntdtui.tui import run

    return run(paths, overrides)
