"""What solving returns."""

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import StrEnum
from typing import Any, Literal

from core.data.arguments import check_type
from core.data.demand import Service
from core.data.display import Brief, Summarized
from core.data.errors import InputError
from core.data.graphs import graph_of
from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Objective, Problem
from core.data.sensitivity import Sensitivity
from core.data.units import SECONDS_A_YEAR

CONFIDENCE = 0.99
ItemKind = Literal["tree", "path", "link"]  # What the rows of a DP's table are. The DP that deletes has links.


class Status(StrEnum):
    OPTIMAL = "optimal"  # Proven best; of a front, proven complete.
    FEASIBLE = "feasible"
    INFEASIBLE = "infeasible"  # Proven, with a reason.
    UNKNOWN = "unknown"


@dataclass(frozen=True, repr=False)
class Design(Summarized):
    """A set of links, existing ones included, and its figures.

    `bandwidth` is None unless there are two terminals and every link has one. An estimate has an
    `interval`: the least and greatest unreliability, for certain if it is `guaranteed` and else at the level
    `CONFIDENCE`. `sites` names those whose set-up it pays for, and is None if no site has a price.

    Reliability is that of the problem's measure. `delay` and `hops` are the worst demand's, and `throughput` is the
    multiple of all traffic that fits. Each is None if the problem does not limit it, and the first two also if a
    demand has no path. With demands or hubs, a result's `design` and `before` list those as `demands`.

    `cost` is what it costs more than today's network over the problem's years, and is below 0 if it saves money.
    `upfront` is the part that is paid once; it is None unless there are rents, `max_upfront` or `budgets`.
    `total_cost` adds the worth of its downtime to `cost`, and is None without a `downtime_cost`.

    `outages_a_year` is how often it goes from served to not served. It is exact, or else None. It is also None unless
    some part has an `mttr`, and for the designs of a front other than those that it features.
    """

    links: tuple[Link, ...]
    cost: float
    reliability: float
    unreliability: float
    bandwidth: float | None = None
    interval: tuple[float, float] | None = None
    guaranteed: bool = False
    sites: tuple[str, ...] | None = None
    delay: float | None = None
    hops: int | None = None
    throughput: float | None = None
    demands: tuple[Service, ...] = field(default=(), compare=False)
    upfront: float | None = None
    total_cost: float | None = None
    outages_a_year: float | None = field(default=None, compare=False)

    @property
    def evaluation(self) -> Literal["exact", "estimate"]:
        return "exact" if self.interval is None else "estimate"

    @property
    def link_ids(self) -> tuple[str, ...]:
        return tuple(link.id for link in self.links)

    @property
    def downtime(self) -> float:
        """Expected seconds a year in which the terminals are not all connected."""
        return self.unreliability * SECONDS_A_YEAR

    def to_networkx(self, network: Network | None = None, *, multigraph: bool = True) -> Any:
        """Its links as `Network.to_networkx` gives them. Only its `network` can add the sites' values and the risks."""
        if network is None:
            return graph_of(self.links, (), (), multigraph)
        check_type("network", network, Network)
        return network.with_only(network.select(self.link_ids)).to_networkx(multigraph=multigraph)


@dataclass(frozen=True, repr=False)
class Reach(Brief):
    """The ends of what a network offers; both are None if its links cannot connect the terminals.

    `cheapest` is the cheapest connected design; for three or more terminals short of all, only a cheap one.
    `everything` has the most reliable link of each choice.
    """

    cheapest: Design | None
    everything: Design | None


@dataclass(frozen=True, kw_only=True, repr=False)
class DpSummary(Brief):
    """What a DP did: its best design, the order that gave it, and the trees, paths or links that order used."""

    design: Design | None
    order: str
    items: int
    item_kind: ItemKind
    finished: bool  # False if it was stopped before its own rule ended it.


@dataclass(frozen=True, kw_only=True, repr=False)
class Result(Summarized):
    """The answer to a problem.

    For two objectives `front` is the Pareto set, sorted by its first axis, and `design` is its pick.
    `bound` is a proven limit on a single objective, in its own unit. `gap` is the share by which the
    design may miss the best: of its cost, of its unreliability, or of the bound on bandwidth.
    `before` holds the figures of the existing links alone, if there are any. `problem` is the one that was solved.

    With `budgets`, `phases` has a design for each year and `design` is the last. `status`, `bound` and `gap` are then
    about the mean of the years' reliabilities.
    """

    status: Status
    objective: Objective
    method: str
    design: Design | None = None
    front: tuple[Design, ...] = ()
    bound: float | None = None
    gap: float | None = None
    seconds: float = 0.0
    reason: str | None = None
    notes: tuple[str, ...] = ()
    before: Design | None = None
    dp: DpSummary | None = None
    evaluations: int = 0
    interrupted: bool = False
    problem: Problem | None = field(default=None, compare=False)
    phases: tuple[Design, ...] = ()
    sensitivity: Sensitivity | None = None


def check_found_for(network: Network, answer: Result | Design | None) -> None:
    """Raise InputError if the answer is that of another network."""
    design = answer.design if isinstance(answer, Result) else answer
    if design and not _joins(design.links) <= _joins(network.links):
        raise InputError("the answer has links that this network does not; pass the network that it was found for")


def _joins(links: Iterable[Link]) -> set[tuple[str, frozenset[str]]]:
    return {(link.id, frozenset((link.source, link.target))) for link in links}
