from contextlib import closing, suppress
from pathlib import Path
from typing import Annotated

import typer

from core import InputError, load
from core.io.money import typed_fault
from core.io.scenario.keys import KEYS, key_named
from ntdtui.cli import flags, parallel
from ntdtui.cli.output_file import paths_of
from ntdtui.cli.printer import Printer, style_of
from ntdtui.cli.reading_progress import reading


def _complete_key(incomplete: str) -> list[str]:
    return [f"{name}=" for name in KEYS if name.startswith(incomplete)]


Vary = Annotated[
    list[str] | None,
    typer.Option(
        metavar="KEY=VALUES",
        help="A key with a range START:STOP:STEP, a list A,B,C or both. Repeat it for more keys.",
        autocompletion=_complete_key,
    ),
]
Output = Annotated[
    list[str] | None,
    flags.output_option("--output", "-o", metavar="FILE", meaning="Write each row to a .csv or .jsonl file at once."),
]
Resume = Annotated[bool, flags.output_option("--resume", meaning="Keep the rows that FILE has, and run the rest.")]
Force = Annotated[bool, flags.output_option("--force", meaning="Replace FILE if it exists.")]
Json = Annotated[bool, flags.output_option("--json", meaning="Print one line of JSON for each run.")]


@flags.with_keys()
def sweep(
    sources: flags.Scenarios,
    overrides: flags.Overrides,
    vary: Vary = None,
    json: Json = False,
    csv: flags.Csv = False,
    output: Output = None,
    resume: Resume = False,
    force: Force = False,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
    jobs: parallel.Jobs = None,
    scheduler: parallel.Scheduler = None,
) -> int:
    """Solve every combination of some keys' values.

    It shows each run's figures, and in which runs each link is built. Any key that has a flag can be
    varied. A range includes its stop. Rows come scenario by scenario, with the last key changing fastest. A
    run that fails does not stop the rest, and the exit code is the highest among the runs. A sweep has at most
    100,000 runs.

    Examples:
        ntd sweep abilene --vary budget=1000:5000:1000
        ntd sweep abilene --vary repair_hours=4:24:4 --jobs all
        ntd sweep k8-m1 --method dp --vary order=oc1,oc2 --vary patience=5,50
        ntd sweep thesis-rc --vary terminals=1+4,2+3 --csv
        ntd sweep *.toml --vary seed=1:100:1 -o runs.csv --resume
    """
    from core.studies.sweep.journal import Journal
    from core.studies.sweep.plan import Sweep
    from core.studies.sweep.variation import parse_variation
    from ntdtui.cli.sweep_loop import SweepLoop

    printer = Printer(style_of(json, csv), many=len(sources) > 1, quiet=quiet, full=full)
    paths = paths_of(output)
    path = paths[0] if paths else None
    if len(paths) > 1:
        raise InputError("a sweep takes one --output, the file that --resume goes on with; keep one")
    if (resume or force) and path is None:
        raise InputError(f"--{'resume' if resume else 'force'} needs the file; name it with --output")
    if resume and force:
        raise InputError("--resume keeps the file's rows and --force discards them; choose one")
    if resume and json and path and path.suffix.lower() == ".csv":
        raise InputError(f"{path}: CSV holds too little to print its rows as JSON; drop --json, or use a .jsonl file")
    plan = Sweep(sources, [parse_variation(text) for text in vary or ()], overrides)
    with reading(sources[0] if len(sources) == 1 else f"{len(sources)} scenarios", quiet):
        _check_budgets(sources, vary or [], overrides)
        inputs = [*map(Path, sources), *plan.read()]
    with parallel.executor_for(jobs, scheduler, quiet, plan.size) as executor:
        if path is None:
            return SweepLoop(plan, printer).run(executor)
        with closing(Journal(path, plan, "resume" if resume else "replace" if force else "new", inputs)) as journal:
            return SweepLoop(plan, printer, journal).run(executor)


def _check_budgets(sources: list[str], vary: list[str], overrides: flags.Overrides) -> None:
    """A varied 2M or $500 must fit the unit of the costs, as it must in a flag. A run gets only the number."""
    typed = []
    for name, _, listing in (text.partition("=") for text in vary):
        key = key_named(name)
        for word in listing.split(",") if key.kind == "amount" else ():
            with suppress(InputError):  # A range, which has no unit.
                if hasattr(value := key.parse(word), "currency"):
                    typed.append((key.spelling, value))
    for source in sources if typed else ():
        currency = ""
        with suppress(InputError):  # Its runs will report it.
            currency = load(source, overrides, to_solve=False).currency
        if fault := next(filter(None, (typed_fault(name, value, currency) for name, value in typed)), None):
            raise InputError(f"{source}: {fault}")
