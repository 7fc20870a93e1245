"""Where a network is weak, and which single links would help it most."""

from dataclasses import dataclass

from core.data.display import Brief, Summarized
from core.data.loads import Loads
from core.data.parts import Link, Node, Risk
from core.data.quantities import total
from core.data.result import Design
from core.data.units import SECONDS_A_YEAR

LIKELIEST = 20  # The cuts that are listed, and the entries at the head of a ranking that are made exact first.


@dataclass(frozen=True, repr=False)
class Cut(Brief):
    """Links, sites and risks that split the terminals when all of them fail, which they do with `probability`.

    None can be spared. `isolated` names the terminals on the side that has fewer.
    """

    links: tuple[Link, ...]
    probability: float
    isolated: tuple[str, ...]
    sites: tuple[str, ...] = ()
    risks: tuple[str, ...] = ()

    @property
    def downtime(self) -> float:
        """Expected seconds a year in which all of its parts are down. Cuts overlap, so these do not add up."""
        return self.probability * SECONDS_A_YEAR


@dataclass(frozen=True, repr=False)
class Importance(Brief):
    """How much a link matters. `birnbaum` is the chance that the terminals are connected only if it works."""

    link: Link
    birnbaum: float
    estimated: bool = False

    @property
    def downtime(self) -> float:
        """The seconds a year that the link causes: those saved if it never failed."""
        return self.birnbaum * self.link.unreliability * SECONDS_A_YEAR


@dataclass(frozen=True, repr=False)
class Cause(Brief):
    """How much a site or a risk matters, as in `Importance`.

    Where terminals that are down are excused, a remote one can have a `birnbaum` a little below 0.
    """

    part: Node | Risk
    birnbaum: float
    estimated: bool = False

    @property
    def downtime(self) -> float:
        """The seconds a year that it causes: those saved if it never failed."""
        return self.birnbaum * self.part.unreliability * SECONDS_A_YEAR


@dataclass(frozen=True, repr=False)
class Addition(Brief):
    """Building this link alone lowers the unreliability by `gain`, to `unreliability`.

    It `replaces` the design's link of the same choice, if there is one, and nothing is refunded for that link.
    `site_cost` is that of the sites it opens, and `rent_cost` its rent over the years, less that of the replaced link.
    """

    link: Link
    gain: float
    unreliability: float
    estimated: bool = False
    replaces: Link | None = None
    site_cost: float = 0.0
    rent_cost: float = 0.0

    @property
    def cost(self) -> float:
        return total((self.link.price, self.site_cost, self.rent_cost))

    @property
    def downtime_saved(self) -> float:
        """Seconds a year."""
        return self.gain * SECONDS_A_YEAR

    @property
    def saved_per_cost(self) -> float | None:
        """Seconds a year for each unit of money; None for a link that is free or saves money."""
        return self.downtime_saved / self.cost if self.cost > 0 else None


@dataclass(frozen=True, repr=False)
class BuildStep(Brief):
    """The `unreliability` once this link and the earlier ones are built, or None if there was no time for it."""

    link: Link
    unreliability: float | None
    estimated: bool = False
    replaces: Link | None = None

    @property
    def downtime(self) -> float | None:
        """Seconds a year."""
        return None if self.unreliability is None else self.unreliability * SECONDS_A_YEAR


@dataclass(frozen=True, repr=False)
class BuildOrder(Brief):
    """If it `is_best`, no other order has a lower sum of the steps' downtimes. Otherwise it is greedy."""

    steps: tuple[BuildStep, ...]
    is_best: bool


@dataclass(frozen=True, kw_only=True, repr=False)
class Analysis(Summarized):
    """The weak points of `design`. Each list has its most important entry first.

    `critical_links`, `critical_sites` and `critical_risks` are the single points of failure: losing one splits the
    (other) terminals. `cuts` are the likeliest minimal cuts. `importance` ranks the links, and `causes` the sites and
    risks that can fail. `additions` are the links outside the design that would help, by downtime saved for their
    price. `estimated` is True if any entry of those three is approximate, and `complete` is False if time ran out
    before a list was finished. `notes` explains both. `connected` is False if the links leave a terminal out even
    while they all work; then only the additions that would connect the terminals are listed.
    `loads` is None unless there is traffic, and every link of the design has a bandwidth.
    """

    design: Design
    critical_links: tuple[Link, ...] = ()
    critical_sites: tuple[str, ...] = ()
    cuts: tuple[Cut, ...] = ()
    importance: tuple[Importance, ...] = ()
    additions: tuple[Addition, ...] = ()
    estimated: bool = False
    complete: bool = True
    notes: tuple[str, ...] = ()
    seconds: float = 0.0
    critical_risks: tuple[str, ...] = ()
    causes: tuple[Cause, ...] = ()
    connected: bool = True
    loads: Loads | None = None
