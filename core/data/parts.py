"""The parts of a network: sites, links, and the risks that they share."""

import dataclasses
from collections.abc import Iterable, Iterator, Sequence
from dataclasses import dataclass

from core.data.arguments import described, list_of_names, listed
from core.data.display import Brief
from core.data.errors import InputError, refuse
from core.data.fields import LINK_ATTRIBUTES, SITE_ATTRIBUTES, Field
from core.data.quantities import as_written, complement, range_faults
from core.data.route import Route

LARGEST_AMOUNT = 1e100  # Keeps every sum and product of costs and bandwidths finite.
DELAY_A_KM = 0.005
_MOST = {"amount": LARGEST_AMOUNT, "probability": 1}


@dataclass(frozen=True, slots=True, repr=False)
class Node(Brief):
    """A site. In a geographic network `x` is its longitude and `y` its latitude; `y` always grows upwards.

    Without a `reliability` or a `failure` it fails only through its `risks`. Its `cost` is paid once if a link of
    the design touches it, unless it is `existing` or an existing link touches it.
    """

    name: str
    x: float | None = None
    y: float | None = None
    reliability: float | None = None
    failure: float | None = None
    cost: float | None = None
    existing: bool = False
    risks: Sequence[str] = ()
    weight: float | None = None
    min_reliability: float | None = None
    mttr: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        _freeze_lists(self, SITE_ATTRIBUTES)
        refuse(f"site {self.name}: {fault}" for fault in _value_faults(self, SITE_ATTRIBUTES))
        refuse(f"site {self.name}: {fault}" for fault in _disagreement(self))
        if self.reliability is None and self.failure is not None:
            object.__setattr__(self, "reliability", complement(self.failure))

    @property
    def unreliability(self) -> float:
        return _unreliability(self)


@dataclass(frozen=True, slots=True, repr=False)
class Link(Brief):
    """An undirected link that works with probability `reliability`, if its sites and its `risks` do.

    Of links with the same `choice` a design has at most one. An `existing` link costs nothing, and is in every
    design unless another of its choice replaces it. `length` is in km, and `delay` in ms. `failure` is for a
    link whose failure probability has more digits than 1 - reliability can hold; read `unreliability`.
    `cost_estimated` marks a cost that was worked out from the prices of other links.

    `cost` is paid once, and `monthly_cost` is a rent. A design may give up an existing link that is `cancellable`.
    `route` is its course on a map, in pairs of longitude and latitude from `source` to `target`. It is only drawn.
    `mttr` is the mean hours to repair it, as for a site or a risk. It says how often outages come.
    """

    source: str
    target: str
    cost: float
    reliability: float
    bandwidth: float | None = None
    existing: bool = False
    id: str = ""
    length: float | None = None
    failure: float | None = None
    cost_estimated: bool = False
    risks: Sequence[str] = ()
    choice: str | None = None
    delay: float | None = None
    monthly_cost: float | None = None
    cancellable: bool = False
    route: Sequence[tuple[float, float]] = dataclasses.field(default=(), hash=False)
    mttr: float | None = None

    def __post_init__(self) -> None:
        for name in ("source", "target", "id"):
            object.__setattr__(self, name, str(getattr(self, name)))
        if self.choice is not None:
            object.__setattr__(self, "choice", str(self.choice) or None)
        _freeze_lists(self, LINK_ATTRIBUTES)
        if type(self.route) is not tuple or self.route:
            object.__setattr__(self, "route", Route(self.route) or ())
        if faults := list(self._faults()):
            raise InputError(*faults).within(f"link {self.source} - {self.target}")

    def _faults(self) -> Iterator[str]:
        if self.source == self.target:
            yield "it joins a site to itself; remove it"
        yield from _value_faults(self, LINK_ATTRIBUTES)
        yield from _disagreement(self)

    @property
    def unreliability(self) -> float:
        return complement(self.reliability) if self.failure is None else self.failure

    @property
    def price(self) -> float:
        """What a design pays once for the link."""
        return 0 if self.existing else self.cost

    @property
    def must_stay(self) -> bool:
        """Whether every design has it, unless another of its choice replaces it."""
        return self.existing and not self.cancellable

    @property
    def latency(self) -> float | None:
        """Its delay in ms: its own, or else that of light in its length of fibre."""
        if self.delay is None and self.length is not None:
            return float(as_written(self.length) * as_written(DELAY_A_KM))
        return self.delay

    @property
    def has_estimated_price(self) -> bool:
        return self.cost_estimated and not self.existing


@dataclass(frozen=True, slots=True, repr=False)
class Risk(Brief):
    """A shared risk, such as a duct or a power feed. When it is down, so are all its `links` (by id) and `sites`.

    A shared trench also has its `length` in km, and its `routes`, each like that of a link. They are only shown.
    """

    name: str
    reliability: float
    links: Sequence[str] = ()
    sites: Sequence[str] = ()
    failure: float | None = None
    length: float | None = None
    routes: Sequence[Sequence[tuple[float, float]]] = dataclasses.field(default=(), hash=False)
    mttr: float | None = None

    def __post_init__(self) -> None:
        object.__setattr__(self, "name", str(self.name))
        object.__setattr__(self, "routes", tuple(map(Route, listed("routes", self.routes))))
        faults = list(self._faults())
        for key in ("links", "sites"):
            try:
                object.__setattr__(self, key, list_of_names(key, getattr(self, key)))
            except InputError as error:
                faults += error.faults
        refuse(f"risk {self.name}: {fault}" for fault in faults)

    def _faults(self) -> Iterator[str]:
        yield from range_faults("reliability", self.reliability, 1)
        if self.failure is not None:
            yield from range_faults("failure", self.failure, 1)
        for name in ("length", "mttr"):
            if (amount := getattr(self, name)) is not None:
                yield from range_faults(name, amount, LARGEST_AMOUNT)
        yield from _disagreement(self)

    @property
    def unreliability(self) -> float:
        return _unreliability(self)


def _unreliability(part: Link | Node | Risk) -> float:
    if part.failure is not None:
        return part.failure
    return 0.0 if part.reliability is None else complement(part.reliability)


def _disagreement(part: Link | Node | Risk) -> Iterator[str]:
    are_given = isinstance(part.failure, float) and isinstance(part.reliability, float | int)
    if are_given and abs((part.failure or 0) + (part.reliability or 0) - 1) > 1e-15:
        yield f"reliability {part.reliability} and failure {part.failure} do not add up to 1"


def _freeze_lists(part: Link | Node, fields: Iterable[Field]) -> None:
    for field in fields:
        if field.kind == "names" and not isinstance(names := getattr(part, field.name), str):
            object.__setattr__(part, field.name, tuple(map(str, listed(field.name, names))))


def _value_faults(part: Link | Node, fields: Iterable[Field]) -> Iterator[str]:
    for field in fields:
        value = getattr(part, field.name)
        if value is None and not field.is_required:
            continue
        if type(value) is float and 0 <= value <= _MOST.get(field.kind, -1):
            continue  # Nearly every value, and a large file has a million.
        if field.kind == "amount":
            yield from range_faults(field.name, value, LARGEST_AMOUNT)
        elif field.kind == "probability":
            yield from range_faults(field.name, value, 1)
        elif field.kind == "names" and isinstance(value, str):
            yield f"{field.name} is the text {value!r}; it must be a list"
        elif field.kind == "switch" and value not in (True, False):  # The text "no" would count as true.
            yield f"{field.name} is {described(value)}; it must be True or False"
