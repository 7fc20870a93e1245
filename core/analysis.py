"""Where a network is weak, and which single links would help it most."""

from collections.abc import Iterable, Sequence
from dataclasses import dataclass

from core.control import Control
from core.events import Observer, Stage
from core.network import Link, Network
from core.problem import Problem
from core.result import SECONDS_A_YEAR, Design
from core.settings import Settings

LIKELIEST = 20  # The cuts that are listed, and the entries at the head of a ranking that are made exact first.


@dataclass(frozen=True)
class Cut:
    """Links that split the terminals when all of them fail, which they do with `probability`. None can be spared.

    `isolated` names the terminals on the side that has fewer.
    """

    links: tuple[Link, ...]
    probability: float
    isolated: tuple[str, ...]

    @property
    def downtime(self) -> float:
        """Expected seconds a year in which all of its links are down. Cuts overlap, so these do not add up."""
        return self.probability * SECONDS_A_YEAR


@dataclass(frozen=True)
class Importance:
    """`birnbaum` is the chance that the terminals are connected if the link works and are not if it fails."""

    link: Link
    birnbaum: float
    estimated: bool = False

    @property
    def downtime(self) -> float:
        """The seconds a year that the link causes: those saved if it never failed."""
        return self.birnbaum * self.link.unreliability * SECONDS_A_YEAR


@dataclass(frozen=True)
class Addition:
    """Building this link alone lowers the unreliability by `gain`, to `unreliability`."""

    link: Link
    gain: float
    unreliability: float
    estimated: bool = False

    @property
    def downtime_saved(self) -> float:
        """Seconds a year."""
        return self.gain * SECONDS_A_YEAR

    @property
    def saved_per_cost(self) -> float | None:
        """Seconds a year for each unit of money; None for a free link."""
        return self.downtime_saved / self.link.price if self.link.price else None


@dataclass(frozen=True, kw_only=True)
class Analysis:
    """The weak points of `design`. Each list has its most important entry first.

    `critical_links` and `critical_sites` are the single points of failure: losing one splits the (other) terminals.
    `cuts` are the likeliest minimal cuts. `additions` are the links outside the design that would help, by downtime
    saved for their price. `estimated` is True if any entry of `importance` or `additions` is approximate, and
    `complete` is False if time ran out before a list was finished. `notes` explains both.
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


def analyze(
    network: Network,
    terminals: Sequence[str] = (),
    links: Iterable[str | int] | None = None,
    settings: Settings | None = None,
    observer: Observer | None = None,
) -> Analysis:
    """Analyse the links with these ids and the existing ones. The network's other links are the candidates to add.

    Without `links` that is the existing links, or the whole network if none exists. It takes at most about
    the time limit, and raises Interrupted if the observer stops it.

    >>> line = Network([Link("A", "B", 1, 0.9), Link("B", "C", 1, 0.8), Link("A", "C", 5, 0.9)])
    >>> found = analyze(line, links=[1, 2])
    >>> found.critical_sites, found.importance[0].link.id, found.additions[0].unreliability
    (('B',), '2', 0.046)
    """
    if links is not None:
        chosen = network.select(links)
    else:
        chosen = () if any(link.existing for link in network.links) else network.links
    problem = Problem(terminals=terminals, require=[link.id for link in chosen])
    problem.check(network)
    control = Control(observer)

    def work() -> Analysis:
        from core.instance import Instance
        from core.measures.survey import Survey

        control.emit(Stage("evaluate"))
        return Survey(Instance(network, problem), settings or Settings(), control).analysis()

    return control.run(work)
