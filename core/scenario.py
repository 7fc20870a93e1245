"""A network, the question asked of it, and how to solve it."""

from dataclasses import dataclass, field
from pathlib import Path

from core.network import Network
from core.problem import Problem
from core.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """`notes` says what was assumed, dropped or merged on reading. `sources` holds every file read, its own first."""

    name: str
    network: Network
    problem: Problem = field(default_factory=Problem)
    settings: Settings = field(default_factory=Settings)
    description: str = ""
    notes: tuple[str, ...] = ()
    sources: tuple[Path, ...] = ()
