from dataclasses import replace
from functools import partial

from core import Scenario, load
from ntdtui.cli import flags
from ntdtui.cli.batch import Batch
from ntdtui.cli.outcome import solved, with_caveats
from ntdtui.cli.printer import Printer, style_of
from ntdtui.render.command_line import command_text

_HINTS = {
    "cost": " (--budget keeps it)",
    "reliability": " (--min-reliability keeps it)",
    "bandwidth": " (--min-bandwidth keeps it)",
}


@flags.with_keys()
def pareto(
    source: flags.OneScenario,
    overrides: flags.Overrides,
    json: flags.Json = False,
    csv: flags.Csv = False,
    output: flags.Output = None,
    map: flags.Map = False,
    downtimes: flags.Downtimes = False,
    trace: flags.Trace = False,
    full: flags.Full = False,
    quiet: flags.Quiet = False,
) -> int:
    """Show what each budget buys, as a table and a plot.

    It lists the designs that no other beats on both figures. A single objective becomes its trade-off
    against cost: the file's limits on those two figures are set aside, and a limit given as a flag
    narrows the range. It leads with the knee, beyond which money buys less than it does on average.
    --full adds the thesis's pick.

    Examples:
        ntd pareto thesis-rc                   # every budget
        ntd pareto abilene --max-cost 4000     # budgets up to 4000
        ntd pareto thesis-rc --csv             # a row for each design
        ntd pareto my.gml --existing --candidates 3 -o front.svg
    """
    printer = Printer(style_of(json, csv), quiet=quiet, full=full, map=map, downtimes=downtimes)
    batch = Batch([source], printer, output, command_text("pareto", [source], overrides))
    return batch.run(partial(_load_trade_off, overrides=overrides), solved, trace)


def _load_trade_off(source: str, overrides: flags.Overrides) -> Scenario:
    from core.report.limits import limits

    scenario = load(source, overrides)
    asked = scenario.problem
    problem = replace(
        asked.trade_off(), **{name: getattr(asked, name) for name in flags.LIMIT_KEYS if name in overrides}
    )
    widened = replace(scenario, problem=problem)
    kept = limits(widened)
    notes = [
        f"the scenario's {limit.name} is set aside to show the whole trade-off{_HINTS.get(name, '')}"
        for name, limit in limits(scenario).items()
        if name not in kept
    ]
    return with_caveats(widened, *notes)
