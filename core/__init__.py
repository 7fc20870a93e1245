"""ntd's library. The names in `__all__` are its whole public API."""

from core.analysis import Addition, Analysis, Cut, Importance, analyze
from core.errors import InputError, Interrupted, NtdError
from core.evaluate import evaluate, reach
from core.events import Bounded, Cell, Event, Improved, Observer, Stage, TableRow, TableStarted
from core.formats import load
from core.network import Link, Network, Node
from core.problem import Objective, Problem
from core.result import Design, DpSummary, Reach, Result, Status
from core.scenario import Scenario
from core.settings import Settings
from core.solve import solve

__all__ = [
    "Addition",
    "Analysis",
    "Bounded",
    "Cell",
    "Cut",
    "Design",
    "DpSummary",
    "Event",
    "Importance",
    "Improved",
    "InputError",
    "Interrupted",
    "Link",
    "Network",
    "Node",
    "NtdError",
    "Objective",
    "Observer",
    "Problem",
    "Reach",
    "Result",
    "Scenario",
    "Settings",
    "Stage",
    "Status",
    "TableRow",
    "TableStarted",
    "analyze",
    "evaluate",
    "load",
    "reach",
    "solve",
]
