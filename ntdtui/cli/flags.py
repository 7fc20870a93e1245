"""The arguments and flags that commands share. Those for a scenario's keys are generated from the table of keys."""

import inspect
import os
from collections.abc import Callable, Collection
from contextlib import suppress
from functools import wraps
from pathlib import Path
from typing import Annotated, Any

import typer

from core import InputError
from core.io.scenario.catalog import bundled, in_folder
from core.io.scenario.keys import ALIASES, KEYS, MONEY_KEYS, Key
from ntdtui.cli import streams

Overrides = dict[str, object]
Command = Callable[..., int]

NETWORK_KEYS = tuple(name for name, key in KEYS.items() if key.table == "network")
MEASURE_KEYS = (
    "terminals",
    "terminal_failures",
    "hubs",
    "measure",
    "demands",
    "demands_file",
    "traffic_factor",
    "evaluator",
    "samples",
    "seed",
    "time_limit",
    "years",
    "discount_rate",
    "downtime_cost",
    "max_upfront",
    *NETWORK_KEYS,
)
LIMIT_KEYS = ("max_cost", "min_reliability", "min_bandwidth")
SERVICE_LIMIT_KEYS = ("max_delay", "max_hops", "min_throughput", "survive")

_TABLE_PANELS = {"problem": "Problem", "solver": "Solver", "network": "Costs and failures that the file leaves out"}
_PANELS = {
    "Problem": ("demands_file",),
    "The thesis's DP": ("order", "patience", "dp_version", "rank"),
    "Network": ("existing", "candidates", "offers", "link_reliability", "without", "prices", "add_links"),
    "Money over the years": (*MONEY_KEYS, "cancellable"),
    "Outage tickets": ("tickets_file", "ticket_years", "tickets"),
    "Route maps": ("join_within", "trenches", "crs"),
    "Reading the file": (
        *("nodes_file", "risks_file", "file_format", "encoding", "decimal", "columns", "sheet", "coordinates"),
        *("directions", "length_unit", "statuses", "currency", "traffic_matrix", "modules", "strict"),
    ),
}
_METAVARS = {
    "amount": "X",
    "amounts": "X,Y",
    "probability": "P",
    "integer": "N",
    "count": "N",
    "names": "A,B",
    "path": "FILE",
}


def complete_scenario(incomplete: str) -> list[str]:
    """Bundled names, network files and folders that start so."""
    folder = incomplete[: incomplete.rfind(os.sep) + 1]
    nearby: list[str] = []
    with suppress(InputError, OSError, RuntimeError):
        path = Path(folder).expanduser()
        nearby += [folder + file.name for file in in_folder(path)]
        nearby += sorted(f"{folder}{sub.name}{os.sep}" for sub in path.iterdir() if sub.is_dir() and sub.name[0] != ".")
    names = [entry.name for entry in bundled() if entry.name.startswith(incomplete)]
    # With no bundled name to offer, the shell's own completion of paths does better.
    return [name for name in nearby if name.startswith(incomplete)] + names if names else []


def scenario_argument(metavar: str, meaning: str = "") -> Any:
    meaning = meaning or "A file, a name from `ntd list`, or - for stdin."
    return typer.Argument(metavar=metavar, help=meaning, autocompletion=complete_scenario)


def output_option(*names: str, meaning: str, metavar: str | None = None) -> Any:
    return typer.Option(*names, help=meaning, metavar=metavar, rich_help_panel="Output")


def files_option(meaning: str) -> Any:
    return output_option("--output", "-o", metavar="FILE", meaning=f"{meaning} Repeat it for more files.")


OneScenario = Annotated[str, scenario_argument("SCENARIO")]
Scenarios = Annotated[list[str], scenario_argument("SCENARIO...")]
Json = Annotated[bool, output_option("--json", meaning="Print one line of JSON for each scenario.")]
Csv = Annotated[bool, output_option("--csv", meaning="Print a CSV row for each design.")]
Output = Annotated[
    list[str] | None,
    files_option(
        "Also write a report as .html or .xlsx, or .toml, .json, .csv, .graphml, .geojson, .kml, .dot or .svg."
    ),
]
Full = Annotated[bool, output_option("--full", meaning="Print every note and row, and how the answer was found.")]
Downtimes = Annotated[
    bool, output_option("--downtimes", meaning="Every site's or demand's downtime; in CSV, only that.")
]
Map = Annotated[bool, output_option("--map", meaning="Draw the design on a map.")]
Trace = Annotated[bool, output_option("--trace", meaning="Print the DP's table, as the thesis does.")]
Quiet = Annotated[bool, output_option("--quiet", "-q", meaning="Print no notes and no progress.")]
Cancel = Annotated[
    str | None, typer.Option("--cancel", metavar="A,B", help="Cancellable links that the design gives up.")
]
Force = Annotated[bool, typer.Option("--force", help="Replace the file if it exists.")]


def link_ids(text: str | None) -> tuple[str, ...] | None:
    """The value of --links, which is written like that of --require."""
    return None if text is None else KEYS["require"].parse(text) or ()


def with_keys(used: Collection[str] = KEYS) -> Callable[[Command], Command]:
    """Give a command a flag for every key, and pass those that the user gave as its `overrides`.

    A key that the command does not use is accepted, so that a script can pass the same flags to each
    command, but it is left out of the help and draws a note.
    """

    def decorate(command: Command) -> Command:
        @wraps(command)
        def with_overrides(**values: Any) -> int:
            flags = {name: values.pop(name) for name in (*KEYS, *ALIASES)}
            given = _without_aliases({name: value for name, value in flags.items() if value is not None})
            for name in given:
                if name not in used and not values.get("quiet"):
                    streams.say("note", f"{KEYS[name].flag} has no effect on this command")
            return command(overrides={name: value for name, value in given.items() if name in used}, **values)

        own = [each for each in inspect.signature(command).parameters.values() if each.name != "overrides"]
        generated = [_parameter(key, hidden=key.name not in used) for key in (*KEYS.values(), *ALIASES.values())]
        with_overrides.__signature__ = inspect.Signature([*own, *generated])  # type: ignore[attr-defined]
        return with_overrides

    return decorate


def _without_aliases(given: Overrides) -> Overrides:
    """Commands know each limit under one name only."""
    for alias, key in ALIASES.items():
        if alias in given:
            if key.name in given:
                raise InputError(f"{key.flag} and {KEYS[key.name].flag} set the same limit; keep one")
            given[key.name] = key.parse(given.pop(alias))
    return given


def _parameter(key: Key, hidden: bool) -> inspect.Parameter:
    """Values stay text: the scenario's loader judges them as it does those in a file."""
    switch = key.kind == "switch"
    option = typer.Option(
        None,
        f"{key.flag}/--no-{key.flag[2:]}" if switch else key.flag,
        help=f"{key.help} One of {', '.join(key.choices)}." if key.choices else key.help,
        metavar="TIME" if key.alias == "max_downtime" else _METAVARS.get(key.kind, "NAME"),
        autocompletion=(lambda: key.choices) if key.choices else None,
        rich_help_panel=next(
            (title for title, names in _PANELS.items() if key.name in names), _TABLE_PANELS[key.table]
        ),
        hidden=hidden,
    )
    annotation: Any = bool | None if switch else str | None
    return inspect.Parameter(key.spelling, inspect.Parameter.KEYWORD_ONLY, default=option, annotation=annotation)
