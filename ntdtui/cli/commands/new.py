from pathlib import Path
from typing import Annotated

import typer

from ntdtui.cli import flags, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.output_file import announce_scenario, refuse_to_replace

_FILE = typer.Argument(metavar="[FILE]", help="The .toml file to write; by default, standard output.")


def new(file: Annotated[str | None, _FILE] = None, force: flags.Force = False) -> int:
    """Write a commented scenario to start from.

    Examples:
        ntd new metro.toml
        ntd new | ntd solve -
    """
    from core.io.output import check_target, write_file
    from core.io.scenario.starter import STARTER

    if file in (None, "-"):
        streams.emit(STARTER)
        return ExitCode.OK
    path = Path(file if Path(file).suffix else f"{file}.toml").expanduser()
    check_target(path, suffixes=(".toml",))
    refuse_to_replace(path, force)
    write_file(path, STARTER)
    announce_scenario(path)
    return ExitCode.OK
