"""What a solver tells its observer while it runs."""

from dataclasses import dataclass
from typing import Literal

from core.data.display import Brief
from core.data.problem import Axis
from core.data.result import Design, ItemKind


@dataclass(frozen=True)
class Stage:
    """A part of the work begins. "compile" comes when a part of the solver is first needed after an install."""

    name: Literal["compile", "dp", "search", "proof", "evaluate"]


@dataclass(frozen=True, repr=False)
class Improved(Brief):
    """A better feasible design; for two objectives, a better `front` and its pick."""

    seconds: float
    design: Design
    front: tuple[Design, ...] = ()


@dataclass(frozen=True)
class Bounded:
    """A tighter proven limit on a single objective, as in `Result`."""

    seconds: float
    bound: float
    gap: float | None


@dataclass(frozen=True, repr=False)
class TableStarted(Brief):
    """A DP table begins. Each column is a budget or a floor on `axis`; `value` is the figure that its cells show.

    The answer stands in the last column, or in the first if the rows are links that are deleted.
    """

    algorithm: str
    order: str
    item_kind: ItemKind
    axis: Axis
    value: Axis
    columns: tuple[float, ...]


@dataclass(frozen=True, slots=True, repr=False)
class Cell(Brief):
    """The trees or paths that a cell has chosen, or the links that it has deleted, by row number; and its design."""

    items: tuple[int, ...]
    link_ids: tuple[str, ...]
    cost: float
    reliability: float
    unreliability: float
    bandwidth: float | None


@dataclass(frozen=True, slots=True, repr=False)
class TableRow(Brief):
    """Row `number`, from 1, for the item `link_ids`. A cell that did not change is the same object as above."""

    number: int
    link_ids: tuple[str, ...]
    cells: tuple[Cell | None, ...]


Event = Stage | Improved | Bounded | TableStarted | TableRow


class Observer:
    """Subclass this to watch a solver or stop it. Both methods are called on the thread that called the solver."""

    wants_table = False  # The DP's rows are built only for an observer that asks.

    def notify(self, event: Event) -> None:
        """Take one event."""

    def should_stop(self) -> bool:
        """Asked many times a second. True ends the run with the best so far, marked as interrupted."""
        return False
