"""A network, the question asked of it, and how to solve it."""

from dataclasses import dataclass, field
from pathlib import Path

from core.data.network import Network
from core.data.problem import Problem
from core.data.settings import Settings


@dataclass(frozen=True, kw_only=True)
class Scenario:
    """A network with its problem and settings.

    `notes` says what was assumed, dropped or merged on reading. `sources` holds every file read, its own first.
    """

    name: str
    network: Network
    problem: Problem = field(default_factory=Problem)
    settings: Settings = field(default_factory=Settings)
    description: str = ""
    notes: tuple[str, ...] = ()
    sources: tuple[Path, ...] = ()
