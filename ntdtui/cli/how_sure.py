"""--vary-rates, which solves a problem again under other failure rates."""

from dataclasses import replace
from typing import Annotated

import typer

from core import InputError, Result, Scenario
from core.studies.executors import Executor
from ntdtui.cli.outcome import Answered, Outcome, solved
from ntdtui.cli.progress import Progress

_PANEL = "How sure is the plan"
VaryRates = Annotated[
    str | None,
    typer.Option(
        metavar="X",
        help="Solve again with each failure rate off by up to this factor, or by `tickets`: as those leave open.",
        rich_help_panel=_PANEL,
    ),
]
Draws = Annotated[
    int | None, typer.Option(metavar="N", help="How often to solve again; 20 by default.", rich_help_panel=_PANEL)
]


def factor_of(text: str) -> float | None:
    """None stands for the tickets."""
    if text.strip().lower() == "tickets":
        return None
    try:
        return float(text)
    except ValueError:
        raise InputError(f"--vary-rates is {text!r}; it must be a factor, such as 3, or tickets") from None


def solved_and_varied(
    scenario: Scenario, progress: Progress, factor: float | None, draws: int | None, executor: Executor
) -> Outcome:
    from core.studies.sensitivity import DRAWS, check_request, vary_rates

    count = DRAWS if draws is None else draws
    check_request(scenario, factor, count)
    outcome = solved(scenario, progress)
    if not isinstance(outcome, Answered) or not isinstance(outcome.answer, Result) or progress.interrupted:
        return outcome

    def announce(done: int) -> None:
        progress.begin_aside(f"varying the rates, {done:,} of {count:,} draws,")

    result = vary_rates(scenario, outcome.answer, factor, count, progress, executor, announce)
    return replace(outcome, answer=result, found=replace(outcome.found, answer=result, sensitivity=result.sensitivity))
