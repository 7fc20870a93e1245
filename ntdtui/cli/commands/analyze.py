from functools import partial
from typing import Annotated

import typer

import core
from core import Scenario, load
from core.report.judging import breaches_of
from ntdtui.cli import flags
from ntdtui.cli.batch import Batch
from ntdtui.cli.given_design import Words, given_design, with_put_back_note
from ntdtui.cli.outcome import Answered
from ntdtui.cli.printer import Printer, style_of
from ntdtui.cli.progress import Progress
from ntdtui.render.command_line import command_text

_LINKS = typer.Option("--links", metavar="A,B", help="Analyse these links, by id or ends, with the existing ones.")
_CSV = flags.output_option("--csv", meaning="Print a CSV row for each finding.")
_OUTPUT = flags.files_option("Also write a report as .html or .xlsx, or .json or .csv.")


@flags.with_keys((*flags.MEASURE_KEYS, *flags.LIMIT_KEYS, *flags.SERVICE_LIMIT_KEYS, "forbid"))
def analyze(
    sources: flags.Scenarios,
    overrides: flags.Overrides,
    links: Annotated[str | None, _LINKS] = None,
    cancel: flags.Cancel = None,
    json: flags.Json = False,
    csv: Annotated[bool, _CSV] = False,
    output: Annotated[list[str] | None, _OUTPUT] = None,
    map: flags.Map = False,
    downtimes: flags.Downtimes = False,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
) -> int:
    """Find where a network is weak, and which link would help it most.

    It gives the downtime, the single points of failure, the likeliest cuts, the links, sites and risks by
    the downtime that they cause, and the best single links to add for their price. It looks at the existing
    links, or at the whole network if none is marked as existing. It never suggests a forbidden link.

    Examples:
        ntd analyze geant                      # a bundled backbone
        ntd analyze geant-ducts                # with failing sites and ducts
        ntd analyze thesis-rc --links 1,3,4    # one design
        ntd analyze geant --without 3          # what if a link were gone
        ntd analyze my.gml --existing --candidates 5
    """
    from core.io.records.analysis import FINDING_COLUMNS, finding_rows

    sheet = FINDING_COLUMNS, finding_rows
    printer = Printer(
        style_of(json, csv), many=len(sources) > 1, quiet=quiet, full=full, map=map, downtimes=downtimes, sheet=sheet
    )
    work = partial(_analyzed, links=flags.link_ids(links), cancel=flags.link_ids(cancel))
    batch = Batch(sources, printer, output, command_text("analyze", sources, overrides, links, cancel=cancel))
    return batch.run(partial(load, overrides=overrides, to_solve=False), work)


def _analyzed(scenario: Scenario, progress: Progress, links: Words, cancel: Words) -> Answered:
    analysis = core.analyze(scenario, links=given_design(scenario.network, links, cancel), observer=progress)
    scenario = with_put_back_note(scenario, links, analysis.design)
    breaches = breaches_of(scenario, analysis.design, scenario.problem.survive, progress)
    return Answered.of(scenario, analysis, breaches=breaches)
