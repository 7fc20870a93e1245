"""Methods side by side on one problem."""

from core.studies.compare import MethodRun, compare, comparison_records, contenders
from core.studies.distance import distances, mostly_down

__all__ = ["MethodRun", "compare", "comparison_records", "contenders", "distances", "mostly_down"]
