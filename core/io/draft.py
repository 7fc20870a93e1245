"""A network as its file gives it, with values still missing, and what was noticed on the way."""

import math
from collections.abc import Collection, Iterator
from contextlib import contextmanager
from dataclasses import dataclass, field
from decimal import Decimal
from itertools import islice

from core.data.errors import InputError
from core.data.network import Node
from core.data.quantities import complement


@dataclass(slots=True)
class DraftLink:
    """`place` is where the file has it, for messages. Lengths are in km and times in hours."""

    place: str
    source: str
    target: str
    id: str = ""
    cost: float | None = None
    reliability: float | None = None
    failure: float | None = None
    mtbf: float | None = None
    mttr: float | None = None
    length: float | None = None
    bandwidth: float | None = None
    existing: bool | None = None

    @property
    def ends(self) -> str:
        return f"{self.source} - {self.target}"

    def set_failure(self, failure: Decimal | float) -> None:
        """Set the reliability, and keep the failure probability too if 1 - reliability would lose it."""
        self.reliability = float(1 - failure)
        is_kept = math.isclose(complement(self.reliability), failure, rel_tol=1e-10)
        self.failure = None if is_kept else float(failure)


@dataclass
class Draft:
    """`coordinates` is "degrees", "km" or "pixels"; None if there are none, or the file does not say."""

    links: list[DraftLink] = field(default_factory=list)
    nodes: list[Node] = field(default_factory=list)
    coordinates: str | None = None

    def site_names(self) -> dict[str, None]:
        ends = (end for link in self.links for end in (link.source, link.target))
        return dict.fromkeys([*(node.name for node in self.nodes), *ends])


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flat keys of `[network]`, as `keys.py` explains them. None is a key that the user did not set."""

    existing: bool = False
    candidates: int | str = 0
    offers: str | None = None
    link_reliability: float | None = None
    fixed_cost: float | None = None
    cost_per_km: float | None = None
    cuts_per_1000km: float | None = None
    repair_hours: float | None = None
    default_cost: float | None = None
    default_reliability: float | None = None
    default_bandwidth: float | None = None
    default_length: float | None = None
    nodes_file: str | None = None
    file_format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: tuple[str, ...] = ()
    sheet: str | None = None
    coordinates: str | None = None
    directions: str = "merge"

    @property
    def has_price(self) -> bool:
        return self.fixed_cost is not None or self.cost_per_km is not None

    @property
    def has_failure_rates(self) -> bool:
        return self.cuts_per_1000km is not None or self.repair_hours is not None


@dataclass
class Report:
    """Reading goes on past a fault where it can, so that the user sees them all at once."""

    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    columns_found: set[str] = field(default_factory=set)  # The entries of `columns` that some table had.

    @contextmanager
    def collecting(self, place: object = None) -> Iterator[None]:
        """Record an InputError instead of raising it."""
        try:
            yield
        except InputError as error:
            self.faults += (error if place is None else error.within(place)).faults

    @contextmanager
    def within(self, place: str) -> Iterator[None]:
        """Lead all that is noted, recorded or raised meanwhile with the name of another file."""
        notes, faults = len(self.notes), len(self.faults)
        try:
            yield
        except InputError as error:
            raise error.within(place) from None
        finally:
            self.notes[notes:] = [f"{place}: {note}" for note in self.notes[notes:]]
            self.faults[faults:] = [f"{place}: {fault}" for fault in self.faults[faults:]]


def counted(count: int, noun: str) -> str:
    return f"{count:,} {noun}{'s' * (count != 1)}"


def some(names: Collection[str], most: int = 5) -> str:
    """The first few, and how many more there are."""
    shown = ", ".join(name if len(name) <= 60 else name[:57] + "..." for name in islice(names, most))
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
