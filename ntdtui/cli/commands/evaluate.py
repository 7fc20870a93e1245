from functools import partial
from typing import Annotated

import typer

import core
from core import Scenario, load
from core.report.designs import new_links
from core.report.judging import breaches_of
from ntdtui.cli import flags
from ntdtui.cli.batch import Batch
from ntdtui.cli.outcome import Answered
from ntdtui.cli.printer import Printer, style_of
from ntdtui.cli.progress import Progress
from ntdtui.render.command_line import command_text

_LINKS = typer.Option("--links", metavar="A,B", help="The design's links, by id or ends; existing ones stay.")


@flags.with_keys((*flags.MEASURE_KEYS, *flags.LIMIT_KEYS, *flags.SERVICE_LIMIT_KEYS))
def evaluate(
    sources: flags.Scenarios,
    overrides: flags.Overrides,
    links: Annotated[str | None, _LINKS] = None,
    json: flags.Json = False,
    csv: flags.Csv = False,
    output: flags.Output = None,
    map: flags.Map = False,
    downtimes: flags.Downtimes = False,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
) -> int:
    """Give the cost, reliability and bandwidth of a network or a design.

    Without --links it takes every link, candidates included, and of each choice the most reliable. The
    figures are exact unless they say otherwise, and are held against any limits. Links that
    do not connect the terminals have reliability 0. With a limit on delay, hops or throughput, or with
    --survive, it says which failures break which limit.

    Examples:
        ntd evaluate thesis-rc --links 1,3,4   # one design
        ntd evaluate abilene --links ""        # the existing links alone
        ntd evaluate abilene --survive 1       # the failures that it would not survive
        ntd evaluate grid6x6 --evaluator mc    # an estimate, with its interval
        ntd evaluate *.gml --link-reliability 0.999 --csv
    """
    printer = Printer(style_of(json, csv), many=len(sources) > 1, quiet=quiet, full=full, map=map, downtimes=downtimes)
    work = partial(_evaluated, links=flags.link_ids(links), compare=printer.style == "report")
    batch = Batch(sources, printer, output, command_text("evaluate", sources, overrides, links))
    return batch.run(partial(load, overrides=overrides, to_solve=False), work)


def _evaluated(scenario: Scenario, progress: Progress, links: tuple[str, ...] | None, compare: bool) -> Answered:
    """With `compare`, an upgrade is shown beside the existing links alone."""
    from core.io.scenario.rules import named_links

    measure = partial(core.evaluate, scenario, observer=progress)
    design = measure(None if links is None else named_links(scenario.network, links))
    seconds = progress.seconds
    is_upgrade = any(link.existing for link in scenario.network.links) and bool(new_links(design))
    breaches = breaches_of(scenario, design, max(1, scenario.problem.survive), progress)
    before = measure(()) if compare and is_upgrade else None
    return Answered.of(scenario, design, seconds, before=before, breaches=breaches)
