"""The `ntd` command: its subcommands, and how errors leave it."""

import os
import sys
from collections.abc import Sequence
from inspect import getdoc
from pathlib import Path
from typing import Annotated

import typer

from core.io.scenario.catalog import bundled
from ntdtui.cli import streams
from ntdtui.cli.commands import (
    analyze,
    compare,
    evaluate,
    importing,
    listing,
    new,
    pareto,
    reproduce,
    schema,
    solve,
    sweep,
    tui,
    validate,
)
from ntdtui.cli.exits import ExitCode, explain
from ntdtui.cli.flags import Command
from ntdtui.cli.help import HELP_FLAGS, HelpfulCommand, HelpfulGroup

# By the panel of the help that lists them.
COMMANDS: dict[str, dict[str, Command]] = {
    "Design": {
        "solve": solve.solve,
        "pareto": pareto.pareto,
        "evaluate": evaluate.evaluate,
        "analyze": analyze.analyze,
        "tui": tui.tui,
    },
    "Studies": {
        "sweep": sweep.sweep,
        "compare": compare.compare,
        "reproduce": reproduce.reproduce,
    },
    "Scenarios": {
        "list": listing.list_scenarios,
        "new": new.new,
        "import": importing.import_file,
        "validate": validate.validate,
        "schema": schema.schema,
    },
}


def ntd(
    context: typer.Context, version: Annotated[bool, typer.Option("--version", help="Show the version.")] = False
) -> int:
    """A network topology designer: which links to build, with exact figures and proofs.

    With no command it opens the app. `ntd COMMAND --help` describes each command.

    Examples:
        ntd analyze network.xlsx               # where it is weak
        ntd solve network.xlsx --budget 2M -o plan.html
        ntd pareto abilene                     # what each budget buys
    """
    if version:
        from importlib import metadata

        streams.emit(f"ntd {metadata.version('ntd')}\n")
        raise typer.Exit
    return ExitCode.OK if context.invoked_subcommand else tui.open_app([], {})


def build(arguments: Sequence[str] | None = None) -> typer.Typer:
    """A command that the `arguments` do not name gets only its help, since making every flag of each is slow."""
    app = typer.Typer(cls=HelpfulGroup, rich_markup_mode=None, context_settings={"help_option_names": HELP_FLAGS})
    app.callback(invoke_without_command=True)(ntd)
    for panel, commands in COMMANDS.items():
        for name, command in commands.items():
            is_wanted = arguments is None or name in arguments
            register = app.command(name, cls=HelpfulCommand, rich_help_panel=panel, help=getdoc(command))
            register(command if is_wanted else lambda: None)
    return app


def run(arguments: Sequence[str] | None) -> int:
    streams.prepare()
    arguments = sys.argv[1:] if arguments is None else arguments
    named = None if "_NTD_COMPLETE" in os.environ else arguments  # A shell that completes passes its words another way.
    try:
        return int(typer.main.get_command(build(named)).main(arguments, "ntd", standalone_mode=False))
    except (streams.ReaderLeft, BrokenPipeError):
        return ExitCode.OK
    except typer.TyperException as error:
        streams.say("error", _misuse(error, arguments))
        return ExitCode.BAD_INPUT
    except Exception as error:  # noqa: BLE001 - the user gets a message, never a traceback
        code, faults = explain(error)
        for fault in faults:
            streams.say("error", fault)
        return code


def _misuse(error: typer.TyperException, arguments: Sequence[str]) -> str:
    """The parser's message, and where to look next."""
    first = arguments[0] if arguments else ""
    is_command = any(first in commands for commands in COMMANDS.values())
    if not is_command and (Path(first).suffix or any(first == entry.name for entry in bundled())):
        return f"{first!r} is not a command; try `ntd solve {first}` or `ntd tui {first}`"
    message = error.format_message()
    sentence = message if message.endswith((".", "?")) else f"{message}."
    command = f"ntd {first}" if is_command else "ntd"
    return f"{sentence} See `{command} --help`."
