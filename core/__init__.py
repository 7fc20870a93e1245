"""ntd's library. The names in `__all__` are its whole public API."""

from core.errors import InputError, NtdError
from core.events import Bounded, Cell, Event, Improved, Observer, Stage, TableRow, TableStarted
from core.network import Link, Network, Node
from core.problem import Objective, Problem
from core.result import Design, DpSummary, Result, Status
from core.scenario import Scenario
from core.settings import Settings

__all__ = [
    "Bounded",
    "Cell",
    "Design",
    "DpSummary",
    "Event",
    "Improved",
    "InputError",
    "Link",
    "Network",
    "Node",
    "NtdError",
    "Objective",
    "Observer",
    "Problem",
    "Result",
    "Scenario",
    "Settings",
    "Stage",
    "Status",
    "TableRow",
    "TableStarted",
]
