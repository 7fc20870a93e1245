from functools import partial

from core import InputError, load
from core.studies.executors import Serial
from ntdtui.cli import flags, how_sure, parallel
from ntdtui.cli.batch import Batch
from ntdtui.cli.outcome import solved
from ntdtui.cli.parallel_batch import run_in_parallel
from ntdtui.cli.printer import Printer, style_of
from ntdtui.render.command_line import command_text


@flags.with_keys()
def solve(
    sources: flags.Scenarios,
    overrides: flags.Overrides,
    json: flags.Json = False,
    csv: flags.Csv = False,
    output: flags.Output = None,
    map: flags.Map = False,
    downtimes: flags.Downtimes = False,
    trace: flags.Trace = False,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
    vary_rates: how_sure.VaryRates = None,
    draws: how_sure.Draws = None,
    jobs: parallel.Jobs = None,
    scheduler: parallel.Scheduler = None,
) -> int:
    """Choose the links to build.

    A budget alone asks for the most reliable design, a floor for the cheapest, and no limit for the
    trade-off between the two. A flag overrides the scenario's key of the same name, and the value
    `none` drops that key. Ctrl+C prints the best design so far.

    Exit codes: 0 a design, 2 bad input, 3 proven infeasible, 4 none found in time, 130 interrupted.

    Examples:
        ntd solve network.xlsx --budget 2M -o plan.html
        ntd solve my.gml --existing --candidates 5 --max-downtime 1h
        ntd solve abilene --map -o plan.svg    # an upgrade, and its picture
        ntd solve abilene -o plan.html -o plan.xlsx
        ntd solve links.csv --min-reliability 99.99% --terminals Oslo,Rome
        ntd solve abilene --vary-rates 3       # how sure is the plan?
        ntd solve *.toml --json --jobs all     # a line for each scenario
        ntd solve thesis-rc --method dp --trace
        ntd solve thesis-rc --method dp-delete # start from all links, and delete
    """
    printer = Printer(style_of(json, csv), many=len(sources) > 1, quiet=quiet, full=full, map=map, downtimes=downtimes)
    command, loader = command_text("solve", sources, overrides), partial(load, overrides=overrides)
    if vary_rates is not None:
        factor = how_sure.factor_of(vary_rates)
        command += f" --vary-rates {'tickets' if factor is None else f'{factor:.15g}'}"
        batch = Batch(sources, printer, output, command if draws is None else f"{command} --draws {draws}")
        with parallel.executor_for(jobs, scheduler, quiet) as executor:
            work = partial(how_sure.solved_and_varied, factor=factor, draws=draws, executor=executor)
            return batch.run(loader, work, trace)
    if draws is not None:
        raise InputError("--draws goes with --vary-rates")
    batch = Batch(sources, printer, output, command)
    with parallel.executor_for(jobs, scheduler, quiet, len(sources)) as executor:
        if isinstance(executor, Serial):
            return batch.run(loader, solved, trace)
        return run_in_parallel(batch, loader, executor, trace)
