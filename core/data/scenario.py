"""A network, the question asked of it, and how to solve it."""

import math
from collections.abc import Mapping
from dataclasses import dataclass, field
from functools import cached_property
from pathlib import Path

from core.data.arguments import check_type
from core.data.demand import Demand
from core.data.display import Summarized
from core.data.network import Network
from core.data.problem import Objective, Problem
from core.data.sensitivity import Tickets
from core.data.settings import Settings


@dataclass(frozen=True, kw_only=True, repr=False)
class Scenario(Summarized):
    """A network with its problem and settings.

    `notes` says what was assumed, dropped or merged on reading, and `assumptions` repeats the notes that bear on the
    answer. `sources` holds every file read, its own first. `currency` is that of the costs, if the files name one.
    `details` holds each link's other columns, such as its supplier, by its id and then by heading.
    `price_period` is "month" or "year" if the file's only prices were rents, and stand as the links' costs.
    `traffic` is the file's own where the problem does not use it, with what was assumed of it in `traffic_notes`; an
    analysis loads the links with it. `tickets` says how sure the rates are that come from outage tickets.
    `bandwidth_unit` is that of the links' bandwidths, such as "Gbit/s", if the files name one.
    """

    name: str
    network: Network
    problem: Problem = field(default_factory=Problem)
    settings: Settings = field(default_factory=Settings)
    description: str = ""
    notes: tuple[str, ...] = ()
    sources: tuple[Path, ...] = ()
    assumptions: tuple[str, ...] = ()
    currency: str = ""
    details: Mapping[str, Mapping[str, str]] = field(default_factory=dict, hash=False, repr=False)
    price_period: str = ""
    traffic: tuple[Demand, ...] = ()
    traffic_notes: tuple[str, ...] = ()
    tickets: Tickets | None = None
    bandwidth_unit: str = ""

    def __post_init__(self) -> None:
        for name, kind in (("network", Network), ("problem", Problem), ("settings", Settings)):
            check_type(name, getattr(self, name), kind)

    @property
    def goal(self) -> Objective:
        """The objective that `solve` takes."""
        return self.problem.on(self.network).goal

    @cached_property
    def cost_unit(self) -> str:
        """The `currency`, or "km" where every new link costs its length and nothing else has a price."""
        network = self.network
        if self.currency or network.has_rents or network.site_prices or self.problem.downtime_cost is not None:
            return self.currency
        new = [link for link in network.links if not link.existing]
        is_length = any(link.cost for link in new) and all(math.isclose(link.cost, link.length or 0) for link in new)
        return "km" if is_length else ""

    @property
    def limits_service(self) -> bool:
        """Whether the problem limits service, or the floors of sites do."""
        return self.problem.limits_service or bool(self.problem.sites_with_floors(self.network))
