"""A network, the question asked of it, and how to solve it."""

from collections.abc import Mapping
from dataclasses import dataclass, field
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

    def __post_init__(self) -> None:
        for name, kind in (("network", Network), ("problem", Problem), ("settings", Settings)):
            check_type(name, getattr(self, name), kind)

    @property
    def goal(self) -> Objective:
        """The objective that `solve` takes."""
        return self.problem.on(self.network).goal

    @property
    def limits_service(self) -> bool:
        """Whether the problem limits service, or the floors of sites do."""
        return self.problem.limits_service or bool(self.problem.sites_with_floors(self.network))
