from collections.abc import Iterator
from functools import partial
from pathlib import Path
from textwrap import shorten
from typing import Annotated, Any

import typer
from rich.console import RenderableType
from rich.text import Text

from core import load
from core.io.scenario.catalog import bundled, in_folder, locate
from ntdtui.cli import flags, streams
from ntdtui.cli.exits import ExitCode
from ntdtui.cli.outcome import Failed, loaded
from ntdtui.cli.printer import style_of
from ntdtui.render.text import lines, paragraphs, plain, table

Entry = dict[str, Any]

_WHERE = typer.Argument(
    metavar="[WHERE...]",
    help="Folders, files, or bundled groups such as backbones.",
    autocompletion=lambda: list(dict.fromkeys(entry.group for entry in bundled())),
)
_CSV = flags.output_option("--csv", meaning="Print a CSV row for each scenario.")


def list_scenarios(
    places: Annotated[list[str] | None, _WHERE] = None, json: flags.Json = False, csv: Annotated[bool, _CSV] = False
) -> int:
    """List the bundled scenarios, and those in the current folder.

    Any command takes a listed name as its SCENARIO.

    Examples:
        ntd list
        ntd list backbones                     # one bundled group
        ntd list . --json                      # the files in a folder
    """
    from core.io.records.listing import LISTING_COLUMNS
    from core.io.records.text import json_lines
    from core.io.writers.csv import csv_lines

    style = style_of(json, csv)
    entries = [_entry(*found) for found in _find(places)]
    if style == "json":
        streams.emit(json_lines(entries))
    elif style == "csv":
        streams.emit(csv_lines(LISTING_COLUMNS, entries))
    elif entries:
        groups = dict.fromkeys(entry["group"] for entry in entries)
        streams.show(paragraphs(*(_group(name, [e for e in entries if e["group"] == name]) for name in groups)))
    else:
        streams.say("note", f"no scenario or network file is in {', '.join(places or ())}")
    return ExitCode.OK


def _find(places: list[str] | None) -> Iterator[tuple[str, str, Path]]:
    """The name, group and path of each scenario. A folder is a group."""
    for place in places or [*dict.fromkeys(entry.group for entry in bundled()), "."]:
        group = [entry for entry in bundled() if entry.group == place]
        if group and not (places and Path(place).is_dir()):
            yield from group
        elif (path := locate(place)).is_dir():
            yield from ((str(file), place, file) for file in in_folder(path))
        else:
            yield place, "files", path


def _entry(name: str, group: str, path: Path) -> Entry:
    from core.io.records.listing import listing_record

    scenario = loaded(str(path), partial(load, to_solve=False))
    if isinstance(scenario, Failed):
        return listing_record(name, group, path, None, "\n".join(scenario.faults))
    return listing_record(name, group, path, scenario)


def _group(name: str, entries: list[Entry]) -> RenderableType:
    """An objective that all of the group share goes in its heading, which leaves room to say what each is about."""
    objectives = {entry["objective"] for entry in entries}
    shared = next(iter(objectives)) if len(objectives) == 1 else None
    columns = {
        "Name": [plain(entry["name"], "cyan") for entry in entries],
        "Sites": [Text("" if entry["error"] else f"{entry['nodes']:,}") for entry in entries],
        "Links": [Text("" if entry["error"] else f"{entry['links']:,}") for entry in entries],
        "Objective": [] if shared else [Text(entry["objective"] or "") for entry in entries],
        "About": [_about(entry) for entry in entries],
    }
    columns = {heading: cells for heading, cells in columns.items() if any(cells)}
    heading = Text.assemble(plain("this folder" if name == "." else name, "bold"), f": {shared}" if shared else "")
    return lines(heading, table(list(columns), zip(*columns.values(), strict=True), ("Sites", "Links")))


def _about(entry: Entry) -> Text:
    if entry["error"]:
        return Text("error: `ntd validate` says why", "red")
    title = "" if entry["title"] == Path(entry["path"]).stem else entry["title"]
    return plain(shorten(entry["description"] or title, 160, placeholder="..."))
