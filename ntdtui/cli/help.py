"""Help pages. Typer's own leave 30 of 80 columns for the text, and load a Markdown parser that doubles the wait."""

import sys
from collections.abc import Iterator
from typing import Any

from rich.console import RenderableType
from rich.constrain import Constrain
from rich.panel import Panel
from rich.table import Column, Table
from rich.text import Text
from typer.core import TyperArgument, TyperCommand, TyperGroup

from ntdtui.cli import streams
from ntdtui.render.text import lines, paragraphs

_WIDEST = 100
_FIRST_PANELS = ("Arguments", "Problem", "Options", "Output")


class HelpfulCommand(TyperCommand):
    """A command with our help page.

    Its docstring is paragraphs of text, then "Examples:" and a command on each line.
    """

    def get_help(self, ctx: Any) -> str:
        return _show(self, ctx, "".join(f" {each.metavar}" for each in self.params if isinstance(each, TyperArgument)))


class HelpfulGroup(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _show(self, ctx, " [COMMAND]")

    def get_params(self, ctx: Any) -> list[Any]:
        """Typer loads pydantic, a third of the wait, to check a flag that was not given, unless it is a boolean."""
        flags = super().get_params(ctx)
        for flag in flags:
            flag.default = False
        return flags


def _show(command: HelpfulCommand | HelpfulGroup, ctx: Any, arguments: str) -> str:
    text, _, examples = (command.help or "").partition("Examples:")
    usage = Text.assemble(("Usage: ", "yellow"), (f"{ctx.command_path}{arguments} [OPTIONS]", "bold"))
    prose = (Text(" ".join(paragraph.split())) for paragraph in text.strip().split("\n\n"))
    sections: dict[str, list[tuple[Text, str]]] = {}
    for title, name, meaning in _entries(command, ctx):
        sections.setdefault(title, []).append((name, meaning))
    width = max((name.cell_len for rows in sections.values() for name, _ in rows), default=0)
    panels = [_panel(title, _definitions(rows, width)) for title, rows in sections.items()]
    panels.append(_panel("Examples", lines(*map(_example, examples.strip().splitlines()))))
    streams.show(Constrain(paragraphs(usage, *prose, lines(*panels)), _WIDEST), sys.stdout)
    return ""


def _entries(command: HelpfulCommand | HelpfulGroup, ctx: Any) -> Iterator[tuple[str, Text, str]]:
    """The panel, name and meaning of each command and parameter."""
    for name, sub in getattr(command, "commands", {}).items():
        yield sub.rich_help_panel, Text(name, "bold cyan"), sub.help.partition("\n")[0]
    parameters: list[Any] = command.get_params(ctx)
    entries = [_entry(parameter) for parameter in parameters if not parameter.hidden and parameter.name != "help"]
    yield from sorted(entries, key=lambda entry: (*_FIRST_PANELS, entry[0]).index(entry[0]))


def _entry(parameter: Any) -> tuple[str, Text, str]:
    if isinstance(parameter, TyperArgument):
        return "Arguments", Text(parameter.metavar or "", "bold cyan"), parameter.help or ""
    name = Text(", ".join(sorted(parameter.opts, key=len)), "bold cyan")
    if not parameter.is_flag:
        name.append(f" {parameter.metavar}", "not bold yellow")
    return parameter.rich_help_panel or "Options", name, parameter.help


def _definitions(rows: list[tuple[Text, str]], width: int) -> Table:
    table = Table.grid(Column(min_width=width, overflow="fold"), Column(overflow="fold"), padding=(0, 2))
    for name, meaning in rows:
        table.add_row(name, Text(meaning))
    return table


def _example(line: str) -> Text:
    command, sign, comment = line.strip().partition("#")
    return Text.assemble(command, (sign + comment, "dim"))


def _panel(title: str, body: RenderableType) -> Panel:
    return Panel(body, title=Text(title), title_align="left", border_style="dim")
