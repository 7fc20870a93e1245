from functools import partial

from rich.text import Text

from core import load
from ntdtui.cli import flags, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import Failed, loaded
from ntdtui.cli.printer import Printer
from ntdtui.render.text import lines, plain, safe


@flags.with_keys()
def validate(sources: flags.Scenarios, overrides: flags.Overrides, quiet: flags.Quiet = False) -> int:
    """Check scenarios without solving them.

    It reports all of a file's faults at once, and every value that it would assume. The exit code is 2
    if any file has a fault.

    Examples:
        ntd validate thesis-rc
        ntd validate *.toml --quiet
        ntd validate links.csv --decimal comma
    """
    from core.report.assumptions import question, size

    printer, code = Printer(many=len(sources) > 1, quiet=quiet), ExitCode.OK
    for source in sources:
        scenario = loaded(source, partial(load, overrides=overrides), quiet)
        if isinstance(scenario, Failed):
            printer.outcome(source, scenario)
            code = max(code, scenario.code)
        else:
            printer.notes(source, scenario.notes)
            summary = safe(f" {source}: {size(scenario.network)}")
            streams.show(lines(Text.assemble(("ok", "bold green"), summary), plain(question(scenario), "dim")))
    return code
