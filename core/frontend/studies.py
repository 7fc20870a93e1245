"""Sweeps, and the thesis's experiments."""

from core.studies.reproduce import Reproduction, reproduce
from core.studies.reproduce.claims import ALLOWANCE, is_impossible, wins_by_order
from core.studies.reproduce.published import PARTS, experiments
from core.studies.reproduce.records import experiment_record
from core.studies.reproduce.trial import LONG_PATIENCE, MOST_ITEMS, CaseResult
from core.studies.sweep.journal import Journal
from core.studies.sweep.plan import Sweep, SweepRun
from core.studies.sweep.rows import SweepRow, csv_header, new_row
from core.studies.sweep.variation import parse_variation, spelled

__all__ = [
    "ALLOWANCE",
    "CaseResult",
    "Journal",
    "LONG_PATIENCE",
    "MOST_ITEMS",
    "PARTS",
    "Reproduction",
    "Sweep",
    "SweepRow",
    "SweepRun",
    "csv_header",
    "experiment_record",
    "experiments",
    "is_impossible",
    "new_row",
    "parse_variation",
    "reproduce",
    "spelled",
    "wins_by_order",
]
