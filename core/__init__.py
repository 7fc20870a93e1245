"""ntd's library. The names in `__all__` are its whole public API."""

from typing import TYPE_CHECKING

from core.api import analyze, downtimes, evaluate, knee, load, reach, rows, solve
from core.data.analysis import Addition, Analysis, Cause, Cut, Importance
from core.data.demand import Demand, Service
from core.data.errors import InputError, Interrupted, NtdError
from core.data.events import Bounded, Cell, Event, Improved, Observer, Stage, TableRow, TableStarted
from core.data.network import Network
from core.data.parts import Link, Node, Risk
from core.data.problem import Objective, Problem
from core.data.result import Design, DpSummary, Reach, Result, Status
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.report.reprs import register_reprs
from core.report.saving import draw, save

__all__ = [
    "Addition",
    "Analysis",
    "Bounded",
    "Cause",
    "Cell",
    "Cut",
    "Demand",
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
    "Risk",
    "Scenario",
    "Service",
    "Settings",
    "Stage",
    "Status",
    "TableRow",
    "TableStarted",
    "analyze",
    "downtimes",
    "draw",
    "evaluate",
    "knee",
    "load",
    "reach",
    "rows",
    "save",
    "solve",
]

register_reprs()

if TYPE_CHECKING:  # A type checker that saw `__getattr__` would accept any misspelt name.
    __version__: str
else:

    def __getattr__(name: str) -> str:
        """`__version__` is looked up on request, since the package's metadata is slow to load."""
        if name != "__version__":
            raise AttributeError(f"module 'core' has no attribute {name!r}")
        from importlib.metadata import version

        return version("ntd")
