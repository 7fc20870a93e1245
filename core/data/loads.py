"""How full a design's links are, and what single failures cost in traffic."""

from dataclasses import dataclass

from core.data.display import Brief
from core.data.parts import Link, Node, Risk


@dataclass(frozen=True, repr=False)
class LinkLoad(Brief):
    """The traffic on a link with nothing down, and the most after one failure: that of `worst_failure`, if any."""

    link: Link
    normal: float
    worst: float
    worst_failure: Link | Node | Risk | None = None


@dataclass(frozen=True, repr=False)
class TrafficLoss(Brief):
    """The traffic lost while one `part` is down, or none: it is `cut_off`, or has a path and is `congested`.

    If it is `estimated`, a better routing may lose less to congestion.
    """

    part: Link | Node | Risk | None
    cut_off: float
    congested: float
    estimated: bool = False

    @property
    def lost(self) -> float:
        return self.cut_off + self.congested


@dataclass(frozen=True, repr=False)
class Loads(Brief):
    """Amounts are in the unit of bandwidth, and `traffic` is all of it. Each list has its worst entry first.

    `failures` are those that lose more than is lost with nothing down. Time ran out for `untried` others.
    """

    traffic: float
    links: tuple[LinkLoad, ...]
    normal: TrafficLoss
    failures: tuple[TrafficLoss, ...]
    untried: int = 0
