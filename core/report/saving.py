"""Saving or drawing an answer. The writers are imported when they are needed, so that `import core` is quick."""

from collections.abc import Sequence
from contextlib import suppress
from dataclasses import replace
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING

from core.api import check_observer
from core.data.analysis import Analysis
from core.data.arguments import check_type, wrong_type
from core.data.demand import Breach
from core.data.errors import InputError, Interrupted
from core.data.events import Observer
from core.data.network import Network
from core.data.result import Design, Result, check_found_for
from core.data.scenario import Scenario

if TYPE_CHECKING:
    from core.io.records.text import Record
    from core.report.downtime import DowntimeTable
    from core.report.drawing.picture import Picture
    from core.report.findings import Findings


def save(
    path: str | Path,
    scenario: Scenario,
    answer: Result | Design | Analysis | None = None,
    *,
    command: str = "",
    observer: Observer | None = None,
) -> list[str]:
    """Write an answer or, with none, the whole network, in the format that the extension names.

    `.html` and `.xlsx` are the report, whose further tables take some seconds to compute. If the `observer` stops
    that, the report is written without them. It quotes `command` as the way to reproduce it. The other formats are
    `.toml`, `.json`, `.csv`, `.graphml`, `.geojson`, `.kml`, `.kmz`, `.dot` and `.svg`.

    A result is written with the problem that it solved. A design or an analysis must be of the scenario's problem.

    Any file at `path` is replaced, unless the scenario was read from it. Returns a note for each thing left out.
    """
    from core.io import output
    from core.io.records.analysis import FINDING_COLUMNS, analysis_record, finding_rows
    from core.io.records.text import json_line
    from core.io.writers.csv import table_text

    _check_arguments(path, scenario, answer, observer)
    if isinstance(answer, Result) and answer.problem is not None:
        scenario = replace(scenario, problem=answer.problem)  # `solve` may have been given another.
    output.check_target(path, scenario.sources)
    suffix = Path(path).suffix.lower()
    if suffix in output.REPORT_SUFFIXES:
        from core.report.gather import gather

        return write_report(path, gather(scenario, answer, command, observer))
    if answer is not None and suffix == ".json":
        text = json_line(_record(scenario, answer, observer)) + "\n"
    elif isinstance(answer, Analysis) and suffix == ".csv":
        text = table_text(FINDING_COLUMNS, finding_rows(analysis_record(scenario, answer)))
    elif suffix == ".svg":
        if isinstance(answer, Result) and answer.design is None:
            raise InputError(output.NO_DESIGN).within(path)
        text = draw(scenario, answer.design if isinstance(answer, Analysis) else answer)
    else:
        return output.export(path, scenario, answer.design if isinstance(answer, Analysis) else answer)
    output.write_file(path, text, scenario.sources)
    return []


def draw(network: Network | Scenario, answer: Result | Design | None = None) -> "Picture":
    """The map of a network, with an answer on it, as the text of an SVG file. A notebook shows it as a picture."""
    from core.report.drawing.picture import picture
    from core.report.findings import Findings

    scenario = network if isinstance(network, Scenario) else Scenario(name="Network", network=network)
    if not isinstance(answer, Result | Design | None):
        raise wrong_type("answer", answer, "Result or a Design")
    check_found_for(scenario.network, answer)
    if isinstance(answer, Result):
        scenario = replace(scenario, problem=answer.problem or replace(scenario.problem, objective=answer.objective))
    return picture(Findings.of(scenario, answer))


def _check_arguments(path: object, scenario: Scenario, answer: object, observer: object) -> None:
    if not isinstance(path, str | PathLike):
        raise wrong_type("path", path, "path")
    check_type("scenario", scenario, Scenario)
    if not isinstance(answer, Result | Design | Analysis | None):
        raise wrong_type("answer", answer, "Result, a Design or an Analysis")
    check_found_for(scenario.network, answer.design if isinstance(answer, Analysis) else answer)
    check_observer(observer)


def write_report(path: str | Path, findings: "Findings") -> list[str]:
    """Write the page or the workbook. Findings that were gathered once can be written as both."""
    from core.io.output import write_file

    if Path(path).suffix.lower() == ".html":
        from core.report.page import page

        write_file(path, page(findings), findings.scenario.sources)
    else:
        from core.report.workbook import workbook

        write_file(path, workbook(findings), findings.scenario.sources)
    return [f"{path} leaves out {what}: {why}" for what, why in findings.missing]


def _record(scenario: Scenario, answer: Result | Design | Analysis, observer: Observer | None) -> "Record":
    from core.report.downtime import downtime_table
    from core.report.judging import breaches_of

    design, survive = answer if isinstance(answer, Design) else answer.design, scenario.problem.survive
    before = answer.before if isinstance(answer, Result) else None
    breaches, downtimes = None, None
    with suppress(Interrupted):
        if design and not isinstance(answer, Result):
            breaches = breaches_of(scenario, design, max(1, survive) if design is answer else survive, observer)
        if design:
            downtimes = downtime_table(scenario, design, before, observer)
    return answer_record(scenario, answer, 0.0, breaches, downtimes)


def answer_record(
    scenario: Scenario,
    answer: Result | Design | Analysis,
    seconds: float,
    breaches: Sequence[Breach] | None,
    downtimes: "DowntimeTable | None",
) -> "Record":
    """The JSON object that the commands print. `seconds` go with a Design; the other answers have their own."""
    from core.io.records.analysis import analysis_record
    from core.io.records.results import evaluation_record, result_record
    from core.io.records.service import breach_record, downtimes_record
    from core.report.judging import is_violation

    if isinstance(answer, Result):
        record = result_record(scenario, answer)
    elif isinstance(answer, Analysis):
        record = analysis_record(scenario, answer)
    else:
        record = evaluation_record(scenario, answer, seconds)
    if scenario.limits_service and breaches is not None and not isinstance(answer, Result):
        record["breaches"] = [breach_record(breach, is_violation(breach, scenario.problem)) for breach in breaches]
    if downtimes:
        record["downtimes"] = downtimes_record(downtimes.centre, downtimes.rows)
    return record
