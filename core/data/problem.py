"""What is asked of a design: an objective, limits and terminals."""

from collections.abc import Iterator, Sequence
from dataclasses import dataclass, replace
from enum import StrEnum
from typing import Literal

from core.data.errors import InputError, refuse, suggestion
from core.data.network import Network
from core.data.quantities import range_faults

Axis = Literal["cost", "reliability", "bandwidth"]
TERMINAL_FAILURES = ("count", "excuse")


class Objective(StrEnum):
    MAX_RELIABILITY = "max-reliability"
    MIN_COST = "min-cost"
    MAX_BANDWIDTH = "max-bandwidth"
    COST_RELIABILITY = "cost-reliability"
    COST_BANDWIDTH = "cost-bandwidth"
    BANDWIDTH_RELIABILITY = "bandwidth-reliability"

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


@dataclass(frozen=True)
class Problem:
    """An objective with any of the three limits. No `terminals` means all nodes.

    `require` and `forbid` hold link ids. Read the objective from `goal`, which fills in one that is left out.
    With `terminal_failures` "count", a terminal that is down is a failure. With "excuse", only the terminals that
    are up must be connected.
    """

    objective: Objective | str | None = None
    terminals: Sequence[str] = ()
    max_cost: float | None = None
    min_reliability: float | None = None
    min_bandwidth: float | None = None
    require: Sequence[str] = ()
    forbid: Sequence[str] = ()
    terminal_failures: str = "count"

    def __post_init__(self) -> None:
        faults: list[str] = []
        for name in ("terminals", "require", "forbid"):
            if isinstance(names := getattr(self, name), str):
                faults.append(f"{name} is the text {names!r}; it must be a list")
            object.__setattr__(self, name, tuple(dict.fromkeys(map(str, names or ()))))
        object.__setattr__(self, "terminal_failures", str(self.terminal_failures).strip().lower())
        if self.objective is not None:
            try:
                object.__setattr__(self, "objective", Objective(self.objective))
            except InputError as error:
                faults += error.faults
        refuse([*faults, *self._faults()])

    def _faults(self) -> Iterator[str]:
        for name in ("max_cost", "min_bandwidth"):
            if (limit := getattr(self, name)) is not None:
                yield from range_faults(name, limit)
        if self.min_reliability is not None:
            yield from range_faults("min_reliability", self.min_reliability, 1)
        if (word := self.terminal_failures) not in TERMINAL_FAILURES:
            yield f"terminal_failures {word!r} is unknown{suggestion(word, TERMINAL_FAILURES)}"
        if len(self.terminals) == 1:
            yield f"terminals names only {self.terminals[0]!r}; name two or more, or none for all sites"
        yield from (f"link {id!r} is both required and forbidden" for id in self.require if id in self.forbid)

    @property
    def goal(self) -> Objective:
        """The objective. Left out, a floor means min-cost, a budget max-reliability, and no limit the trade-off."""
        if self.objective is not None:
            return Objective(self.objective)
        if self.min_reliability is not None or self.min_bandwidth is not None:
            return Objective.MIN_COST
        return Objective.COST_RELIABILITY if self.max_cost is None else Objective.MAX_RELIABILITY

    @property
    def uses_bandwidth(self) -> bool:
        return "bandwidth" in self.goal.axes or self.min_bandwidth is not None

    def trade_off(self) -> "Problem":
        """A single objective as its trade-off against cost, without the limits on those two axes."""
        if self.goal.is_front:
            return self
        only_bandwidth_floor = self.min_bandwidth is not None and self.min_reliability is None
        if self.goal is Objective.MAX_BANDWIDTH or (self.goal is Objective.MIN_COST and only_bandwidth_floor):
            return replace(self, objective=Objective.COST_BANDWIDTH, max_cost=None, min_bandwidth=None)
        return replace(self, objective=Objective.COST_RELIABILITY, max_cost=None, min_reliability=None)

    def without_limits(self) -> "Problem":
        """The same terminals and rules, with no objective and no limits."""
        return replace(self, objective=None, max_cost=None, min_reliability=None, min_bandwidth=None)

    def check(self, network: Network) -> None:
        """Raise an InputError with every way in which the problem does not fit the network."""
        refuse(self._misfits(network))

    def _misfits(self, network: Network) -> Iterator[str]:
        names = dict.fromkeys(node.name for node in network.nodes)
        links = {link.id: link for link in network.links}
        for name in self.terminals:
            if name not in names:
                yield f"terminals: no site is named {name!r}{suggestion(name, names)}"
        for key, listed in (("require", self.require), ("forbid", self.forbid)):
            yield from (f"{key}: no link has the id {id!r}{suggestion(id, links)}" for id in listed if id not in links)
        required = set(self.require)
        for choice, options in network.choices.items() if required else ():
            if len(ids := [link.id for link in options if link.id in required]) > 1:
                yield f"require: links {ids[0]!r} and {ids[1]!r} are alternatives of choice {choice!r}; keep one"
        for id in self.forbid:
            if id in links and links[id].existing and links[id].choice is not None:
                yield f"forbid: link {id!r} exists; to replace it, require another link of choice {links[id].choice!r}"
            elif id in links and links[id].existing:
                yield f"forbid: link {id!r} exists, so it is in every design; remove it from the network instead"
        if self.uses_bandwidth:
            if len(self.terminals or names) != 2:
                yield "bandwidth needs exactly two terminals; name them, as in --terminals A,F"
            if bare := [id for id, link in links.items() if link.bandwidth is None and id not in self.forbid]:
                yield f"{len(bare)} links have no bandwidth, the first is {bare[0]!r}; add it or set default_bandwidth"
