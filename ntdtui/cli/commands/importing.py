from typing import Annotated

from core import load
from ntdtui.cli import flags, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.output_file import announce_scenario, paths_of, refuse_to_replace
from ntdtui.cli.printer import Printer
from ntdtui.cli.reading_progress import reading
from ntdtui.render.command_line import command_text

_FILE = flags.scenario_argument("FILE", "A table, a workbook, a map or a graph file; - for standard input.")
_OUTPUT = flags.files_option("Write .toml, or convert to .json, .csv, .graphml, .geojson, .kml, .dot or .svg.")


@flags.with_keys()
def import_file(
    source: Annotated[str, _FILE],
    overrides: flags.Overrides,
    output: Annotated[list[str] | None, _OUTPUT] = None,
    force: flags.Force = False,
    quiet: flags.Quiet = False,
) -> int:
    """Turn a network file into a scenario that you can edit.

    Every link gets its cost and reliability written out, and flags become the scenario's keys. Without
    --output the scenario is printed. Other commands read the same files directly.

    Examples:
        ntd import links.xlsx -o metro.toml
        ntd import my.gml --existing --candidates 5 -o upgrade.toml
        ntd import abilene -o abilene.svg      # a picture of the network
    """
    from core.io.output import check_export, check_target
    from core.io.writers.toml import scenario_text
    from core.report.saving import save

    with reading(source, quiet):
        scenario = load(source, overrides, to_solve=False)
    paths = paths_of(name for name in output or () if name != "-")
    for path in paths:
        check_target(path, scenario.sources)
        check_export(path, scenario)
        refuse_to_replace(path, force)
    printer = Printer(quiet=quiet)
    printer.notes(scenario.name, scenario.notes)
    for path in paths:
        printer.notes(scenario.name, save(path, scenario, command=command_text("analyze", [source], overrides)))
        if not quiet:
            announce_scenario(path)
    if not output or "-" in output:
        streams.emit(scenario_text(scenario))
    return ExitCode.OK
