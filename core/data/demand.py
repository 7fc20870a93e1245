"""Traffic between sites, and how often it gets through."""

from collections.abc import Iterator
from dataclasses import dataclass

from core.data.display import Brief
from core.data.errors import refuse
from core.data.parts import LARGEST_AMOUNT
from core.data.quantities import range_faults
from core.data.units import SECONDS_A_YEAR


@dataclass(frozen=True, slots=True, repr=False)
class Demand(Brief):
    """`traffic` between two sites, in the unit of bandwidth. It may have a floor, and a limit in ms, of its own."""

    source: str
    target: str
    traffic: float = 1.0
    min_reliability: float | None = None
    max_delay: float | None = None

    def __post_init__(self) -> None:
        for name in ("source", "target"):
            object.__setattr__(self, name, str(getattr(self, name)))
        refuse(f"demand {self.source} - {self.target}: {fault}" for fault in self._faults())

    def _faults(self) -> Iterator[str]:
        if self.source == self.target:
            yield "it joins a site to itself; remove it"
        yield from range_faults("traffic", self.traffic, LARGEST_AMOUNT)
        for name, most in (("min_reliability", 1), ("max_delay", LARGEST_AMOUNT)):
            if (limit := getattr(self, name)) is not None:
                yield from range_faults(name, limit, most)


@dataclass(frozen=True, slots=True, repr=False)
class Service(Brief):
    """How often a demand, or a site, is cut off. A `target` of None stands for any hub.

    An estimate has an `interval`, as a `Design` does. `min_reliability` is its own floor, if it has one.
    `meets_floor` is None without one, and if an estimate is too close to tell. `outages_a_year` is as in a
    `Design`.
    """

    source: str
    target: str | None
    traffic: float
    unreliability: float
    interval: tuple[float, float] | None = None
    min_reliability: float | None = None
    meets_floor: bool | None = None
    outages_a_year: float | None = None

    @property
    def downtime(self) -> float:
        """Expected seconds a year."""
        return self.unreliability * SECONDS_A_YEAR


@dataclass(frozen=True, kw_only=True)
class Breach:
    """A limit that a design breaks while these `links` (by id), `sites` and `risks` are down.

    `limit` is the key that sets it; "survive" if terminals are cut off, and "demands" for a demand's own floor.
    `what` says in words how it is broken.
    """

    limit: str
    what: str
    links: tuple[str, ...] = ()
    sites: tuple[str, ...] = ()
    risks: tuple[str, ...] = ()

    def __str__(self) -> str:
        kinds = (("link", self.links), ("site", self.sites), ("risk", self.risks))
        down = " and ".join(f"{kind} {name!r}" for kind, names in kinds for name in names)
        return f"with {down} down, {self.what}" if down else self.what
