"""What "reliability" can mean. Each measure is one class in a file of its own, and one line of `MEASURES`."""

from core.measures.carried import Carried
from core.measures.connected import Connected
from core.measures.measure import Measure
from core.measures.traffic import Traffic
from core.measures.worst import Worst

MEASURES: dict[str, Measure] = {
    "connected": Connected(),
    "traffic": Traffic(),
    "worst": Worst(),
    "carried": Carried(),
}
