"""--jobs and --scheduler, which choose where a command's runs are carried out."""

from typing import Annotated

import typer

from core import InputError
from core.io.draft import counted
from core.studies.executors import MOST_JOBS, Executor, cores, open_executor
from ntdtui.cli import streams

_PANEL = "Parallel runs"
Jobs = Annotated[
    str | None,
    typer.Option(
        "--jobs",
        "-j",
        metavar="N",
        help="Solve in N processes at once, or `all` for one a core.",
        rich_help_panel=_PANEL,
    ),
]
Scheduler = Annotated[
    str | None,
    typer.Option(
        metavar="ADDRESS", help="Send the runs to a Dask cluster, as tcp://host:8786.", rich_help_panel=_PANEL
    ),
]


def executor_for(jobs: str | None, scheduler: str | None, quiet: bool = False, runs: int = MOST_JOBS) -> Executor:
    """The executor that the two flags ask for, to use in a `with` block. Few `runs` get more threads each."""
    if jobs is not None and scheduler is not None:
        raise InputError("--jobs is for this machine and --scheduler for a cluster; choose one")
    word = (jobs if jobs is not None else "1").strip().lower()
    if word != "all" and not (word.isdecimal() and len(word) < 9 and 1 <= int(word) <= MOST_JOBS):
        raise InputError(f"--jobs is {jobs!r}; it must be a whole number from 1 to {MOST_JOBS}, or all")
    number = min(cores() if word == "all" else int(word), max(runs, 1), MOST_JOBS)
    if number > cores() and not quiet:
        streams.say(
            "note", f"{number} jobs share {counted(cores(), 'core')}, so each run does less within its time limit"
        )
    return open_executor(number, scheduler)
