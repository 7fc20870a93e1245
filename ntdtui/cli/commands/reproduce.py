from typing import TYPE_CHECKING, Annotated

import typer

from core import Settings
from core.io.scenario.keys import given_for, parse_overrides
from ntdtui.cli import flags, parallel, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.printer import Style, style_of
from ntdtui.cli.run_counter import RunCounter
from ntdtui.render.text import lines

if TYPE_CHECKING:
    from core.studies.reproduce import Reproduction

_SETTINGS = ("seed", "time_limit", "threads", "patience", "rank")


def _complete_part() -> list[str]:
    from core.studies.reproduce.published import PARTS, experiments

    return [*PARTS, *(experiment.name for experiment in experiments())]


_PARTS = typer.Argument(
    metavar="[PART...]",
    help="twenty, benchmarks, complete or grids, or one experiment such as twenty-rc2. By default all.",
    autocompletion=_complete_part,
)
_CLAIMS = flags.output_option("--claims", meaning="Print only the verdicts on the claims.")
_FULL = flags.output_option("--full", meaning="List every benchmark, not only their sums.")
_JSON = flags.output_option("--json", meaning="Print one line of JSON for each experiment.")
_CSV = flags.output_option("--csv", meaning="Print a CSV row for each case and order, or with --claims each claim.")


@flags.with_keys(_SETTINGS)
def reproduce(
    overrides: flags.Overrides,
    parts: Annotated[list[str] | None, _PARTS] = None,
    claims: Annotated[bool, _CLAIMS] = False,
    full: Annotated[bool, _FULL] = False,
    json: Annotated[bool, _JSON] = False,
    csv: Annotated[bool, _CSV] = False,
    quiet: flags.Quiet = False,
    jobs: parallel.Jobs = None,
    scheduler: parallel.Scheduler = None,
) -> int:
    """Rerun the thesis's experiments, and check its claims.

    The figures of Elshqeirat's thesis stand beside those of our DP and the optimum, which is proven on the spot.
    All parts together take a few minutes. --time-limit is for each proof: 10 s by default, and 1 s for a grid.

    Examples:
        ntd reproduce --jobs all
        ntd reproduce complete                 # the 75 complete graphs
        ntd reproduce benchmarks-rc --patience 100 --claims
        ntd reproduce twenty --csv > twenty.csv
    """
    from core.studies.reproduce import reproduce as run
    from core.studies.reproduce.published import experiments
    from ntdtui.render.reproduce import claims_report, experiment_report

    style, chosen = style_of(json, csv), experiments(parts or ())
    settings = Settings(**given_for("solver", parse_overrides(overrides)))
    reports: list[Reproduction] = []
    with (
        parallel.executor_for(jobs, scheduler, quiet) as executor,
        RunCounter(sum(len(experiment.cases) for experiment in chosen), executor, quiet) as counter,
    ):
        for report in run(chosen, settings, counter, executor, counter.advance):
            counter.erase()
            if style != "report":
                streams.emit(_text(report, style, claims, first=not reports))
            elif not claims:
                streams.show(lines(experiment_report(report, full), ""))
            reports.append(report)
    finished = sum(report.finished for report in reports)
    if style == "report" and finished:
        streams.show(claims_report(reports))
    if finished < len(chosen) and not quiet:
        streams.say("note", f"interrupted; {finished} of {len(chosen)} experiments are finished")
    return ExitCode.OK if finished == len(chosen) else ExitCode.INTERRUPTED


def _text(report: "Reproduction", style: Style, claims: bool, first: bool) -> str:
    from core.io.records.reproduction import CASE_COLUMNS, CLAIM_COLUMNS, case_rows, claim_rows, without_cases
    from core.io.records.text import json_line
    from core.io.writers.csv import csv_lines
    from core.studies.reproduce.records import experiment_record

    record = experiment_record(report)
    if style == "json":
        return json_line(without_cases(record) if claims else record) + "\n"
    if claims:
        return csv_lines(CLAIM_COLUMNS, claim_rows(record), header=first)
    return csv_lines(CASE_COLUMNS, case_rows(record), header=first)
