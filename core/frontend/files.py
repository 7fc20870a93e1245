"""All that is written for programs or to disk: records, CSV, exports and scenario files."""

from collections.abc import Mapping
from pathlib import Path

from core.io.output import REPORT_SUFFIXES, SUFFIXES, check_export, check_target, write_file
from core.io.records.analysis import FINDING_COLUMNS, analysis_record, finding_rows
from core.io.records.comparison import COMPARISON_COLUMNS, comparison_row
from core.io.records.listing import LISTING_COLUMNS, listing_record
from core.io.records.reproduction import CASE_COLUMNS, CLAIM_COLUMNS, case_rows, claim_rows, without_cases
from core.io.records.results import error_record, evaluation_record, result_record
from core.io.records.summary import SUMMARY_COLUMNS, summary_rows
from core.io.records.text import json_document, json_line
from core.io.scenario.schema import json_schema
from core.io.scenario.starter import STARTER
from core.io.scenario.written import written_keys
from core.io.writers.csv import csv_lines
from core.io.writers.toml import scenario_text
from core.report.saving import save as export
from core.report.saving import write_report

__all__ = [
    "CASE_COLUMNS",
    "CLAIM_COLUMNS",
    "COMPARISON_COLUMNS",
    "FINDING_COLUMNS",
    "LISTING_COLUMNS",
    "REPORT_SUFFIXES",
    "STARTER",
    "SUFFIXES",
    "SUMMARY_COLUMNS",
    "analysis_record",
    "case_rows",
    "check_export",
    "check_target",
    "claim_rows",
    "comparison_row",
    "csv_lines",
    "error_record",
    "evaluation_record",
    "export",
    "finding_rows",
    "json_document",
    "json_line",
    "json_schema",
    "listing_record",
    "result_record",
    "save",
    "scenario_text",
    "summary_rows",
    "without_cases",
    "write_file",
    "written_keys",
    "write_report",
]


def save(source: str | Path, overrides: Mapping[str, object], target: str | Path) -> None:
    """Write a scenario that loads as `load(source, overrides)` does, with its comments kept."""
    from core.io.scenario import saving  # It loads tomlkit, which nothing else here needs.

    saving.save(source, overrides, target)
