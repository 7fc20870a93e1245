"""What is asked of a design: an objective, limits and terminals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from numbers import Real
from typing import Literal

from core.data.arguments import check_type, list_of_names, listed
from core.data.demand import Demand
from core.data.display import Brief
from core.data.errors import InputError, refuse, suggestion
from core.data.network import Network
from core.data.parts import LARGEST_AMOUNT
from core.data.quantities import count_faults, range_faults
from core.data.service_checks import service_misfits
from core.measures import MEASURES, Measure

Axis = Literal["cost", "reliability", "bandwidth", "total_cost"]
TERMINAL_FAILURES = ("count", "excuse")
MOST_FAILURES = 4  # To survive.
MOST_GROWTH = 10**9
DEFAULT_YEARS, MOST_YEARS = 5, 100


class Objective(StrEnum):
    MAX_RELIABILITY = "max-reliability"
    MIN_COST = "min-cost"
    MAX_BANDWIDTH = "max-bandwidth"
    COST_RELIABILITY = "cost-reliability"
    COST_BANDWIDTH = "cost-bandwidth"
    BANDWIDTH_RELIABILITY = "bandwidth-reliability"
    MIN_TOTAL_COST = "min-total-cost"

    @classmethod
    def _missing_(cls, value: object) -> "Objective":
        word = str(value).strip()
        name = THESIS_NAMES.get(word.upper(), word.lower())
        if name not in _AXES:
            raise InputError(f"objective {word!r} is unknown{suggestion(word, _AXES)}")
        return cls(name)

    @property
    def axes(self) -> tuple[Axis, ...]:
        """The one or two figures that it optimises."""
        return _AXES[self]

    @property
    def is_front(self) -> bool:
        return len(self.axes) == 2


_AXES: dict[str, tuple[Axis, ...]] = {
    "max-reliability": ("reliability",),
    "min-cost": ("cost",),
    "max-bandwidth": ("bandwidth",),
    "cost-reliability": ("cost", "reliability"),
    "cost-bandwidth": ("cost", "bandwidth"),
    "bandwidth-reliability": ("bandwidth", "reliability"),
    "min-total-cost": ("total_cost",),
}
THESIS_NAMES = {
    "R/C": "max-reliability",
    "C/R": "min-cost",
    "C/B": "min-cost",
    "B/C": "max-bandwidth",
    "CR/B": "cost-reliability",
    "CB/R": "cost-bandwidth",
    "BR/C": "bandwidth-reliability",
}


@dataclass(frozen=True, repr=False)
class Problem(Brief):
    """An objective with any limits. No `terminals` means the ends of the `demands`, or else all sites but the `hubs`.

    `require` and `forbid` hold link ids. Read the objective from `goal`, which fills in one that is left out.
    With `terminal_failures` "count", a terminal that is down is a failure. With "excuse", only the terminals that
    are up must be connected.

    With `hubs`, each terminal has a demand to any hub. With neither those nor `demands`, each pair of terminals has
    one. `measure` says what reliability means: that all terminals are "connected", the mean over the "traffic", or
    that of the "worst" demand. `max_delay` (ms), `max_hops` and `min_throughput` hold for the demands, also after
    any `survive` failures. `traffic_factor` scales all traffic, for growth.

    Rents and downtime count for `years` (read `horizon`), at the `discount_rate`. `max_cost` limits what a design
    costs more than today's network, and `max_upfront` its one-off prices. `downtime_cost` is the price of an hour.
    `budgets` asks for a plan year by year, and gives each year's money for one-off prices.
    """

    objective: Objective | str | None = None
    terminals: Sequence[str] = ()
    max_cost: float | None = None
    min_reliability: float | None = None
    min_bandwidth: float | None = None
    require: Sequence[str] = ()
    forbid: Sequence[str] = ()
    terminal_failures: str = "count"
    hubs: Sequence[str] = ()
    demands: Sequence[Demand] = ()
    measure: str = "connected"
    max_delay: float | None = None
    max_hops: int | None = None
    min_throughput: float | None = None
    survive: int = 0
    years: int | None = None
    discount_rate: float = 0
    max_upfront: float | None = None
    downtime_cost: float | None = None
    budgets: Sequence[float] = ()
    traffic_factor: float = 1

    def __post_init__(self) -> None:
        faults: list[str] = []
        for name in ("terminals", "require", "forbid", "hubs"):
            try:
                names = list_of_names(name, getattr(self, name))
            except InputError as error:
                faults += error.faults
                names = ()
            object.__setattr__(self, name, names)
        for name in ("terminal_failures", "measure"):
            object.__setattr__(self, name, str(getattr(self, name)).strip().lower())
        object.__setattr__(self, "demands", listed("demands", self.demands))
        object.__setattr__(self, "budgets", listed("budgets", self.budgets))
        if self.objective is not None:
            try:
                object.__setattr__(self, "objective", Objective(self.objective))
            except InputError as error:
                faults += error.faults
        refuse([*faults, *self._faults(), *self._money_faults()])

    def _faults(self) -> Iterator[str]:
        for name in ("min_bandwidth", "max_delay", "min_throughput"):
            if (limit := getattr(self, name)) is not None:
                yield from range_faults(name, limit)
        if self.min_reliability is not None:
            yield from range_faults("min_reliability", self.min_reliability, 1)
        for name, known in (("terminal_failures", TERMINAL_FAILURES), ("measure", MEASURES)):
            if (word := getattr(self, name)) not in known:
                yield f"{name} {word!r} is unknown{suggestion(word, known)}"
        if self.max_hops is not None:
            yield from count_faults("max_hops", self.max_hops, 1, 10**6)
        yield from range_faults("traffic_factor", self.traffic_factor, MOST_GROWTH)
        if isinstance(self.traffic_factor, Real) and 0 <= self.traffic_factor < 1 / MOST_GROWTH:
            yield f"traffic_factor is {self.traffic_factor:g}; it must be above 0, such as 1.5 for half as much again"
        yield from count_faults("survive", self.survive, 0, MOST_FAILURES)
        if not all(isinstance(demand, Demand) for demand in self.demands):
            yield "demands must be a list of Demand"
        if self.hubs and self.demands:
            yield "hubs and demands are both given; with hubs, each terminal's demand is to any hub"
        yield from (f"{name!r} is both a hub and a terminal" for name in self.hubs if name in self.terminals)
        if len(self.terminals) == 1 and not self.hubs:
            yield f"terminals names only {self.terminals[0]!r}; name two or more, or none for all sites"
        yield from (f"link {id!r} is both required and forbidden" for id in self.require if id in self.forbid)

    def _money_faults(self) -> Iterator[str]:
        is_saving = isinstance(self.max_cost, Real) and -LARGEST_AMOUNT <= self.max_cost < 0
        if self.max_cost is not None and not is_saving:
            yield from range_faults("max_cost", self.max_cost)
        for name in ("max_upfront", "downtime_cost"):
            if (amount := getattr(self, name)) is not None:
                yield from range_faults(name, amount, LARGEST_AMOUNT)
        if self.years is not None:
            yield from count_faults("years", self.years, 0, MOST_YEARS)
        yield from range_faults("discount_rate", self.discount_rate, 1)
        for year, budget in enumerate(self.budgets, 1):
            yield from range_faults(f"budgets: that of year {year}", budget, LARGEST_AMOUNT)
        if len(self.budgets) > MOST_YEARS:
            yield f"budgets has {len(self.budgets)} years; it may have at most {MOST_YEARS}"
        if self.budgets and self.objective in tuple(Objective) and self.objective is not Objective.MAX_RELIABILITY:
            yield f"budgets plans for the least downtime, so the objective cannot be {self.objective}; leave one out"
        if self.objective is Objective.MIN_TOTAL_COST and self.downtime_cost is None:
            yield "min-total-cost needs downtime_cost, the price of an hour of downtime"

    @property
    def horizon(self) -> int:
        """The years for which rents and downtime count."""
        return DEFAULT_YEARS if self.years is None else self.years

    @property
    def goal(self) -> Objective:
        """The objective. Left out, a floor means min-cost; else a budget max-reliability; else any limit min-cost.

        Before all those, `budgets` means max-reliability, and else `downtime_cost` min-total-cost. `max_upfront` alone
        is a budget. With no limit at all it is the trade-off. It cannot see the floors of sites; `on` does.
        """
        if self.objective is not None:
            return Objective(self.objective)
        if self.budgets:
            return Objective.MAX_RELIABILITY
        if self.downtime_cost is not None:
            return Objective.MIN_TOTAL_COST
        if self.min_reliability is not None or self.min_bandwidth is not None:
            return Objective.MIN_COST
        if self.max_cost is not None:
            return Objective.MAX_RELIABILITY
        if self.limits_service:
            return Objective.MIN_COST
        return Objective.COST_RELIABILITY if self.max_upfront is None else Objective.MAX_RELIABILITY

    def on(self, network: Network) -> "Problem":
        """The problem as it is asked of a network. Floors of its sites make min-cost the default, as limits do."""
        has_floors = self.objective is None and self.sites_with_floors(network)
        if has_floors and replace(self, max_upfront=None).goal.is_front:
            return replace(self, objective=Objective.MIN_COST)
        return self

    def sites_with_floors(self, network: Network) -> tuple[str, ...]:
        """The terminals whose own floors apply. They do only with hubs."""
        floored = [node.name for node in network.nodes if node.min_reliability] if self.hubs else []
        terminals = set(self.terminals_in(network)) if floored else ()
        return tuple(name for name in floored if name in terminals)

    @property
    def uses_delay(self) -> bool:
        return self.max_delay is not None or any(demand.max_delay is not None for demand in self.demands)

    @property
    def limits_service(self) -> bool:
        """Whether it limits delay, hops or throughput, asks to survive failures, or has a floor for some demand."""
        has_floors = any(demand.min_reliability for demand in self.demands)
        return bool(self.uses_delay or self.max_hops or self.min_throughput or self.survive or has_floors)

    @property
    def routes_traffic(self) -> bool:
        """Whether the traffic is held against the links' bandwidth."""
        return bool(self.min_throughput or measure_of(self).counts_congestion)

    @property
    def uses_demands(self) -> bool:
        """Whether it matters which demands there are."""
        return bool(measure_of(self).uses_demands or self.uses_delay or self.max_hops or self.min_throughput)

    def terminals_in(self, network: Network) -> tuple[str, ...]:
        """The terminals, named or not."""
        check_type("network", network, Network)
        if self.terminals:
            return tuple(self.terminals)
        if self.demands:
            return tuple(dict.fromkeys(end for demand in self.demands for end in (demand.source, demand.target)))
        return tuple([node.name for node in network.nodes if node.name not in self.hubs])

    @property
    def uses_bandwidth(self) -> bool:
        return "bandwidth" in self.goal.axes or self.min_bandwidth is not None

    def trade_off(self) -> "Problem":
        """A single objective as its trade-off against cost, without the limits on those two axes."""
        if self.goal.is_front:
            return replace(self, objective=self.goal)  # Left out, the floors of a network's sites would choose it.
        only_bandwidth_floor = self.min_bandwidth is not None and self.min_reliability is None
        if self.goal is Objective.MAX_BANDWIDTH or (self.goal is Objective.MIN_COST and only_bandwidth_floor):
            return replace(self, objective=Objective.COST_BANDWIDTH, max_cost=None, min_bandwidth=None)
        return replace(self, objective=Objective.COST_RELIABILITY, max_cost=None, min_reliability=None, budgets=())

    def without_limits(self) -> "Problem":
        """The same terminals, demands, measure, rules and worth of money, with no objective and no limits."""
        demands = [Demand(demand.source, demand.target, demand.traffic) for demand in self.demands]
        return Problem(
            terminals=self.terminals,
            require=self.require,
            forbid=self.forbid,
            terminal_failures=self.terminal_failures,
            hubs=self.hubs,
            demands=demands,
            measure=self.measure,
            years=self.years,
            discount_rate=self.discount_rate,
            downtime_cost=self.downtime_cost,
            traffic_factor=self.traffic_factor,
        )

    def check(self, network: Network) -> None:
        """Raise an InputError with every way in which the problem does not fit the network."""
        check_type("network", network, Network)
        refuse(self._misfits(network))

    def _misfits(self, network: Network) -> Iterator[str]:
        names = {node.name: node for node in network.nodes}
        links = {link.id: link for link in network.links} if self.require or self.forbid or self.uses_bandwidth else {}
        ends = dict.fromkeys(end for demand in self.demands for end in (demand.source, demand.target))
        sites = (("terminals", self.terminals), ("hubs", self.hubs), ("demands", ends))
        unknown = [(key, name) for key, named in sites for name in named if name not in names]
        yield from (f"{key}: no site is named {name!r}{suggestion(name, names)}" for key, name in unknown)
        if not unknown and (self.hubs or self.demands or self.survive or self.uses_demands):
            yield from service_misfits(self, network)
        for key, named in (("require", self.require), ("forbid", self.forbid)):
            yield from (f"{key}: no link has the id {id!r}{suggestion(id, links)}" for id in named if id not in links)
        required = set(self.require)
        for choice, options in network.choices.items() if required else ():
            if len(ids := [link.id for link in options if link.id in required]) > 1:
                yield f"require: links {ids[0]!r} and {ids[1]!r} are alternatives of choice {choice!r}; keep one"
        for id in self.forbid:
            if id in links and links[id].must_stay and links[id].choice is not None:
                yield f"forbid: link {id!r} exists; to replace it, require another link of choice {links[id].choice!r}"
            elif id in links and links[id].must_stay:
                yield f"forbid: link {id!r} exists, so it is in every design; remove it from the network instead"
        if self.max_cost is not None and self.max_cost < 0 and not network.can_save:
            yield f"max_cost is {self.max_cost:g}; it must be 0 or more, as no rented link can be cancelled or replaced"
        if self.uses_bandwidth:
            if self.hubs:
                yield "bandwidth is between two terminals; with hubs, set min_throughput instead"
            elif len(self.terminals_in(network)) != 2:
                yield "bandwidth needs exactly two terminals; name them, as in --terminals A,F"
            if bare := [id for id, link in links.items() if link.bandwidth is None and id not in self.forbid]:
                yield f"{len(bare)} links have no bandwidth, the first is {bare[0]!r}; add it or set default_bandwidth"


def measure_of(problem: Problem) -> Measure:
    return MEASURES[problem.measure]
