"""Constants and arithmetic for showing the figures of a design."""

from core.analysis.knee import featured, gain, knee
from core.api import judge
from core.data.problem import Axis
from core.data.quantities import as_written, complement, total
from core.data.result import CONFIDENCE, SECONDS_A_YEAR
from core.io.numbers import compact

__all__ = [
    "Axis",
    "CONFIDENCE",
    "SECONDS_A_YEAR",
    "as_written",
    "compact",
    "complement",
    "featured",
    "gain",
    "judge",
    "knee",
    "total",
]
