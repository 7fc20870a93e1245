"""How a given design stands to the limits on delay, hops and throughput, to survival and to the demands' floors."""

from core.data.demand import Breach
from core.data.problem import MOST_FAILURES
from core.report.service import breaches_of, failure_count, is_violation

__all__ = ["MOST_FAILURES", "Breach", "breaches_of", "failure_count", "is_violation"]
