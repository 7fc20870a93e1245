from dataclasses import replace
from functools import partial
from typing import Annotated

import typer

import core
from core import Scenario, load
from core.report.judging import breaches_of, verdicts
from ntdtui.cli import flags
from ntdtui.cli.batch import Batch
from ntdtui.cli.given_design import Words, given_design, with_put_back_note
from ntdtui.cli.outcome import Answered
from ntdtui.cli.printer import Printer, style_of
from ntdtui.cli.progress import Progress
from ntdtui.render.command_line import command_text

_LINKS = typer.Option(
    "--links", metavar="A,B", help="The design's links, by id or ends; existing ones stay. Repeat it to compare."
)


@flags.with_keys((*flags.MEASURE_KEYS, *flags.LIMIT_KEYS, *flags.SERVICE_LIMIT_KEYS))
def evaluate(
    sources: flags.Scenarios,
    overrides: flags.Overrides,
    links: Annotated[list[str] | None, _LINKS] = None,
    cancel: flags.Cancel = None,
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
        ntd evaluate thesis-rc --links 1,3,4 --links 1,2,5
        ntd evaluate abilene --survive 1       # the failures that it would not survive
        ntd evaluate grid6x6 --evaluator mc    # an estimate, with its interval
        ntd evaluate *.gml --link-reliability 0.999 --csv
    """
    printer = Printer(style_of(json, csv), many=len(sources) > 1, quiet=quiet, full=full, map=map, downtimes=downtimes)
    proposals = [flags.link_ids(text) for text in links or ()] or [None]
    work = partial(_compared, proposals=proposals, cancel=flags.link_ids(cancel), compare=printer.style == "report")
    batch = Batch(sources, printer, output, command_text("evaluate", sources, overrides, *(links or ()), cancel=cancel))
    return batch.run(partial(load, overrides=overrides, to_solve=False), work)


def _compared(scenario: Scenario, progress: Progress, proposals: list[Words], cancel: Words, compare: bool) -> Answered:
    """The last proposal is the answer, and several are also shown side by side."""
    *others, last = (_evaluated(scenario, progress, links, cancel, compare) for links in proposals)
    if not others:
        return last
    judged = tuple(replace(each.found, met=verdicts(scenario, each.design)) for each in (*others, last) if each.design)
    noted = {
        key: tuple(dict.fromkeys(note for each in judged for note in getattr(each.scenario, key)))
        for key in ("notes", "assumptions")
    }
    scenario = replace(scenario, notes=noted["notes"], assumptions=noted["assumptions"])
    return replace(last, scenario=scenario, found=replace(last.found, scenario=scenario, proposals=judged))


def _evaluated(scenario: Scenario, progress: Progress, links: Words, cancel: Words, compare: bool) -> Answered:
    """With `compare`, a change is shown beside the existing links alone."""
    measure = partial(core.evaluate, scenario, observer=progress)
    design = measure(given_design(scenario.network, links, cancel))
    seconds = progress.seconds
    today = {link.id for link in scenario.network.links if link.existing}
    breaches = breaches_of(scenario, design, max(1, scenario.problem.survive), progress)
    before = measure(()) if compare and today and today != set(design.link_ids) else None
    return Answered.of(with_put_back_note(scenario, links, design), design, seconds, before=before, breaches=breaches)
