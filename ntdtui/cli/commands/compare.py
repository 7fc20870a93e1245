from contextlib import suppress
from typing import Annotated

from core import load
from core.io.draft import counted
from ntdtui.cli import flags, parallel, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import Answered, Failed, Outcome, failed
from ntdtui.cli.printer import Printer, Record, style_of
from ntdtui.cli.reading_progress import reading
from ntdtui.cli.run_counter import RunCounter

Json = Annotated[bool, flags.output_option("--json", meaning="Print one line of JSON for each run.")]
Csv = Annotated[bool, flags.output_option("--csv", meaning="Print a CSV row for each run.")]
Output = Annotated[list[str] | None, flags.files_option("Also write .csv or .json.")]


@flags.with_keys()
def compare(
    source: flags.OneScenario,
    overrides: flags.Overrides,
    json: Json = False,
    csv: Csv = False,
    output: Output = None,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
    jobs: parallel.Jobs = None,
    scheduler: parallel.Scheduler = None,
) -> int:
    """Show methods, orders and evaluators side by side.

    It runs the DP with each order and each evaluator, then the DP that deletes links, and then each other
    method. Every run has the whole time limit. Here --method, --order and --evaluator take lists, which
    narrow the table.

    Examples:
        ntd compare k8-m1 --time-limit 2
        ntd compare k8-m1 --method dp,auto --order oc1,oc2
        ntd compare cn9-14 --method dp --evaluator exact --dp-version 1
        ntd compare grid3x12 --jobs all --csv
    """
    from core.io.output import check_target, write_file
    from core.io.writers.csv import marked_for_excel
    from core.studies.compare import compare as run_each
    from core.studies.compare import comparison_records, contenders
    from ntdtui.render.comparison import comparison_report

    printer = Printer(style_of(json, csv), quiet=quiet, full=full)
    lists = [str(overrides.pop(name, "")).replace(",", " ").split() for name in ("method", "order", "evaluator")]
    with reading(source, quiet):
        scenario = load(source, overrides)
    ways = contenders(scenario, *lists)
    targets = list(dict.fromkeys(output or ()))
    for target in targets:
        check_target(target, scenario.sources, (".csv", ".json", ".jsonl"))
    printer.reading_notes(source, scenario)
    if any(lists[1:]) and not any(way.is_dp for way in ways):
        printer.notes(source, ["--order and --evaluator vary only the DP; add dp to --method"])
    with (
        parallel.executor_for(jobs, scheduler, quiet, len(ways)) as executor,
        RunCounter(len(ways), executor, quiet) as counter,
    ):
        runs = list(counter.counting(run_each(scenario, ways, counter, executor)))
    outcomes = [
        failed(source, run.outcome) if isinstance(run.outcome, Exception) else Answered.of(scenario, run.outcome)
        for run in runs
    ]
    printer.notes(source, (note for each in outcomes if isinstance(each, Answered) for note in each.notes))
    for fault in dict.fromkeys(fault for each in outcomes if isinstance(each, Failed) for fault in each.faults):
        streams.say("error", fault)
    records = comparison_records(scenario, runs)
    with suppress(streams.ReaderLeft):
        if json or csv:
            streams.emit(_text(records, csv))
        elif runs:
            streams.show(comparison_report(scenario, runs))
    for target in targets if runs else ():
        text = _text(records, target.lower().endswith(".csv"))
        write_file(target, marked_for_excel(text), scenario.sources)
        counter.note(f"wrote {target}")
    if counter.failure:
        raise counter.failure
    if counter.interrupted:
        streams.say("note", f"interrupted after {len(runs)} of {counted(len(ways), 'run')}")
        return ExitCode.INTERRUPTED
    return _code(outcomes)


def _text(records: list[Record], as_csv: bool) -> str:
    from core.io.records.comparison import COMPARISON_COLUMNS, comparison_row
    from core.io.records.text import json_lines
    from core.io.writers.csv import csv_lines

    return csv_lines(COMPARISON_COLUMNS, map(comparison_row, records)) if as_csv else json_lines(records)


def _code(outcomes: list[Outcome]) -> int:
    """That one method finds nothing is a finding. So the code is that of the best run, unless one met a bug."""
    codes = {outcome.code for outcome in outcomes}
    ranking = (ExitCode.BUG, ExitCode.OK, ExitCode.INFEASIBLE, ExitCode.NONE_FOUND, ExitCode.BAD_INPUT)
    return next(code for code in (*ranking, ExitCode.INTERRUPTED) if code in codes)
