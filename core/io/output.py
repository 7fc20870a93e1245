"""Writing files: whole or not at all, and never over an input."""

import os
import secrets
from collections.abc import Collection, Iterable
from dataclasses import replace
from pathlib import Path

from core.analysis.knee import featured
from core.data.errors import InputError
from core.data.money import given_up, rent_of
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.io.records.results import evaluation_record, result_record
from core.io.records.summary import summary_columns, summary_rows
from core.io.records.text import json_line
from core.io.writers.omissions import omissions

REPORT_SUFFIXES = (".html", ".xlsx")  # These need more computing, so `core.report` writes them.
MAP_SUFFIXES = (".geojson", ".kml", ".kmz")
DATA_SUFFIXES = (".toml", ".json", ".csv", ".graphml", ".dot", *MAP_SUFFIXES)
SUFFIXES = (*REPORT_SUFFIXES, *DATA_SUFFIXES, ".svg")
NO_DESIGN = "there is no design to write; only .json records a result without one"


def export(path: str | Path, scenario: Scenario, answer: Result | Design | None = None) -> list[str]:
    """Write a result, one design or, with no answer, the whole network, in the format that the extension names.

    Any other file at `path` is replaced. Returns a note for what the format cannot hold.
    """
    check_target(path, scenario.sources, DATA_SUFFIXES)
    suffix = Path(path).suffix.lower()
    try:
        content = _content(suffix, scenario, answer)
    except InputError as error:
        raise error.within(path) from None
    write_file(path, content, scenario.sources)
    is_record = (suffix == ".json" and answer) or (suffix == ".csv" and isinstance(answer, Result) and answer.front)
    notes = [] if is_record else omissions(suffix, scenario)
    design = answer.design if isinstance(answer, Result) else answer
    if design and not is_record and rent_of(given_up(scenario.network, design.links)):
        notes.append("it lacks the leases that the design gives up, so its cost no longer counts their saving")
    if isinstance(answer, Result) and not is_record and featured(answer) != answer.design:
        notes.append("it holds the pick, not the design that the report leads with; solve with a budget for that one")
    return [f"{path}: {note}" for note in notes]


def check_target(path: str | Path, sources: Iterable[Path] = (), suffixes: Collection[str] = SUFFIXES) -> None:
    """Raise now what writing would raise after the work. No `suffixes` allows any."""
    target = _real(path)
    if suffixes and Path(path).suffix.lower() not in suffixes:
        raise InputError(f"{path}: the extension names the format; use one of {', '.join(suffixes)}")
    try:
        if target.is_dir():
            raise InputError(f"{path}: it is a folder; name a file")
        if not target.parent.is_dir():
            raise InputError(f"{path}: the folder {Path(path).parent} does not exist; make it first")
        if target.exists() and any(source.exists() and target.samefile(source) for source in sources):
            raise InputError(f"{path}: it is an input, and is never overwritten; choose another name")
        if target.exists() and not target.is_file():
            raise InputError(f"{path}: it is not an ordinary file; name one, or redirect standard output")
        if not os.access(target.parent, os.W_OK) or (target.exists() and not os.access(target, os.W_OK)):
            raise InputError(f"{path}: cannot write it: permission denied")
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None


def check_export(path: str | Path, scenario: Scenario) -> None:
    """Raise now if the format cannot hold this network."""
    if Path(path).suffix.lower() in MAP_SUFFIXES:
        from core.io.writers.features import check_network

        try:
            check_network(scenario.network)
        except InputError as error:
            raise error.within(path) from None


def write_file(path: str | Path, content: str | bytes, sources: Iterable[Path] = ()) -> None:
    """Write beside the target and then rename, so that a crash or a full disk leaves the old file as it was."""
    check_target(path, sources, suffixes=())
    target = _real(path)
    partial = target.with_name(f".ntd-{secrets.token_hex(6)}.part")
    try:
        with partial.open("xb") as file:
            file.write(content.encode("utf-8", "replace") if isinstance(content, str) else content)
            file.flush()
            os.fsync(file.fileno())
        if target.exists():
            partial.chmod(target.stat().st_mode)
        partial.replace(target)
    except OSError as error:
        raise InputError(f"{path}: cannot write it: {error.strerror}") from None
    finally:
        partial.unlink(missing_ok=True)


def _real(path: str | Path) -> Path:
    """The path with symbolic links followed, so that a link stays and its file is replaced."""
    try:
        return Path(os.path.realpath(Path(path).expanduser()))
    except (RuntimeError, ValueError) as error:
        raise InputError(f"{path}: cannot write it: {error}") from None


def _content(suffix: str, scenario: Scenario, answer: Result | Design | None) -> str | bytes:
    from core.io.writers import csv, dot, geojson, graphml, kml, node_link, toml

    result, design = (answer, answer.design) if isinstance(answer, Result) else (None, answer)
    if suffix == ".json" and result:
        return json_line(result_record(scenario, result)) + "\n"
    if suffix == ".json" and design:
        return json_line(evaluation_record(scenario, design, 0.0)) + "\n"
    if result and suffix == ".csv" and result.front:
        record = result_record(scenario, result)
        return csv.table_text(summary_columns(record), summary_rows(record))
    if result and design is None:
        raise InputError(NO_DESIGN)
    if suffix == ".toml":
        return toml.scenario_text(_narrowed(scenario, design), design)
    if suffix in MAP_SUFFIXES:
        text = (geojson if suffix == ".geojson" else kml).text(_narrowed(scenario, design), design is not None)
        return kml.zipped(text) if suffix == ".kmz" else text
    writers = {".csv": csv.links_text, ".graphml": graphml.text, ".dot": dot.text, ".json": node_link.text}
    return writers[suffix](_narrowed(scenario, design))


def _narrowed(scenario: Scenario, design: Design | None) -> Scenario:
    """The scenario with every site and only the design's links, so that evaluating it gives the design's figures."""
    if design is None:
        return scenario
    ids, network, problem = set(design.link_ids), scenario.network, scenario.problem
    return replace(
        scenario,
        network=network.with_only(design.links),
        problem=replace(problem, require=[id for id in problem.require if id in ids], forbid=()),
        settings=replace(scenario.settings, start=()),
    )
