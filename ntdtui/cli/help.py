"""Help pages. Typer's own leave 30 of 80 columns for the text, and load a Markdown parser that doubles the wait."""

import sys
from typing import Any

from rich.console import RenderableType
from rich.constrain import Constrain
from rich.panel import Panel
from rich.table import Column, Table
from rich.text import Text
from typer.core import TyperArgument, TyperCommand, TyperGroup

from ntdtui.cli import streams
from ntdtui.cli.plain_values import without_needless_checks
from ntdtui.cli.usual_flags import USUAL_FLAGS
from ntdtui.render.text import lines, paragraphs

HELP_FLAGS = ["-h", "--help", "--help-all"]
_WIDEST = 100
_USUAL = "Most used"
_FIRST_PANELS = ("Arguments", "Problem", "Options", "Network", "Money over the years", "Output")
_LAST_PANELS = ("Solver", "The thesis's DP")


class HelpfulCommand(TyperCommand):
    """A command with our help page.

    Its docstring is paragraphs of text, then "Examples:" and a command on each line.
    """

    def parse_args(self, ctx: Any, args: list[str]) -> list[str]:
        # On a terminal the start of a long page would scroll away. A pager or grep is given all of it.
        ctx.meta["is_brief"] = sys.stdout.isatty() and "--help-all" not in args
        return super().parse_args(ctx, args)

    def get_params(self, ctx: Any) -> list[Any]:
        return without_needless_checks(super().get_params(ctx))

    def get_help(self, ctx: Any) -> str:
        return _show(self, ctx, "".join(f" {each.metavar}" for each in self.params if isinstance(each, TyperArgument)))


class HelpfulGroup(TyperGroup):
    def get_help(self, ctx: Any) -> str:
        return _show(self, ctx, " [COMMAND]")

    def get_params(self, ctx: Any) -> list[Any]:
        return without_needless_checks(super().get_params(ctx))


def _show(command: HelpfulCommand | HelpfulGroup, ctx: Any, arguments: str) -> str:
    text, _, examples = (command.help or "").partition("Examples:")
    usage = Text.assemble(("Usage: ", "yellow"), (f"{ctx.command_path}{arguments} [OPTIONS]", "bold"))
    prose = [Text(" ".join(paragraph.split())) for paragraph in text.strip().split("\n\n")]
    shown_examples = [_example(line) for line in examples.strip().splitlines()]
    sections = _sections(command, ctx)
    top: RenderableType = usage
    if usual := sections.pop(_USUAL, None):
        top = lines(usage, prose.pop(0), _panel(_USUAL, _definitions(usual, 0)))
    if usual and ctx.meta["is_brief"]:
        others = sum(map(len, sections.values()))
        page = lines(top, *shown_examples[:2], Text(f"--help-all has the other {others} flags, and more.", "bold"))
    else:
        width = max((name.cell_len for rows in sections.values() for name, _ in rows), default=0)
        panels = [_panel(title, _definitions(rows, width)) for title, rows in sections.items()]
        page = paragraphs(top, *prose, lines(*panels, _panel("Examples", lines(*shown_examples))))
    streams.show(Constrain(page, _WIDEST), sys.stdout)
    return ""


def _sections(command: HelpfulCommand | HelpfulGroup, ctx: Any) -> dict[str, list[tuple[Text, str]]]:
    """The name and meaning of each command and parameter, by panel."""
    sections: dict[str, list[tuple[Text, str]]] = {}
    for name, sub in getattr(command, "commands", {}).items():
        sections.setdefault(sub.rich_help_panel, []).append((Text(name, "bold cyan"), sub.help.partition("\n")[0]))
    parameters: list[Any] = command.get_params(ctx)
    parameters = [each for each in parameters if not each.hidden and "--help" not in each.opts]
    if flags := USUAL_FLAGS.get(command.name or ""):
        usual = [each for each in parameters if isinstance(each, TyperArgument)]
        usual += [each for flag in flags for each in parameters if flag in each.opts]
        sections[_USUAL] = [_entry(each)[1:] for each in usual]
        parameters = [each for each in parameters if each not in usual]
    for title, name, meaning in sorted(map(_entry, parameters), key=lambda entry: _rank(entry[0])):
        sections.setdefault(title, []).append((name, meaning))
    return sections


def _rank(panel: str) -> int:
    order = (*_FIRST_PANELS, None, *_LAST_PANELS)
    return order.index(panel if panel in order else None)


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
