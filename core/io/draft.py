"""A network as its file gives it, with values still missing, and what was noticed on the way."""

import math
from collections import Counter
from collections.abc import Collection, Iterable, Iterator, Mapping
from contextlib import contextmanager
from dataclasses import dataclass, field
from datetime import datetime
from decimal import Decimal
from itertools import islice
from types import MappingProxyType, SimpleNamespace
from typing import Any, NamedTuple

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_DEFAULTS, LINK_VALUES, RISK_VALUES, SITE_DEFAULTS, SITE_VALUES
from core.data.parts import Link
from core.data.quantities import complement
from core.data.sensitivity import Tickets
from core.io.contents import Contents
from core.io.money import MoneyUnit
from core.io.numbers import EXACT

LEAST_FAILURE = math.ulp(0.0)  # Stands in for a smaller probability, since 0 would mean that it cannot fail.
JOIN_WITHIN_M = 100.0  # Routes are drawn by hand, and seldom end exactly on their sites.
MAP_IN_PARTS = "the map is in"  # Leads that caveat, which a document shows beside its verdict.
CANNOT_FAIL = "by the figures given,"  # Likewise.
_FEW_NINES = Decimal("0.99999")  # Below this a float holds ten digits of the failure probability.
BANDWIDTH_UNITS = {1e-9: "bit/s", 1e-6: "kbit/s", 1e-3: "Mbit/s", 1: "Gbit/s", 1e3: "Tbit/s"}  # By their Gbit/s.
_BLANK_SITE = dict.fromkeys(value.name for value in SITE_VALUES)
_BLANK_LINK = dict.fromkeys(value.name for value in LINK_VALUES)
_BLANK_RISK = dict.fromkeys(value.name for value in RISK_VALUES)


class GroupCell(NamedTuple):
    """A cell that may name risks or a choice. Whether it does is told later, from the whole network."""

    role: str
    heading: str
    text: str
    is_stated: bool  # By the key `columns`, or because ntd wrote the file.


class DraftPart(SimpleNamespace):
    """A link, site or risk with an attribute for each of its values in the table of fields. None is a missing value."""

    place = ""  # Where in the file, for messages.
    file = ""  # Leads the place, if that is in another file than the one that was opened.
    group_cells: tuple[GroupCell, ...] = ()

    @property
    def label(self) -> str:
        return str(self.name)

    @property
    def where(self) -> str:
        return f"{self.file}{self.place} ({self.label})" if self.place else self.label

    def join_risks(self, names: Iterable[str]) -> None:
        self.risks: tuple[str, ...] | None = tuple(dict.fromkeys((*(self.risks or ()), *names))) or None

    def take_outages(self, other: "DraftPart") -> None:
        """Take another's figures of failure, if it has any. They are one figure, so all of the older ones go."""
        if any(getattr(other, name) is not None for name in _BLANK_RISK if name != "mttr"):
            vars(self).update({name: getattr(other, name) for name in _BLANK_RISK}, place=other.place, file=other.file)

    @property
    def unreliability(self) -> float:
        """Once it has a reliability."""
        return complement(self.reliability or 0.0) if self.failure is None else self.failure

    def set_failure(self, failure: Decimal | float) -> None:
        """Set the reliability, and keep the failure probability too if 1 - reliability would lose it."""
        nearest = max(float(failure), LEAST_FAILURE) if failure else 0.0
        self.reliability: float | None = float(1 - failure)
        is_kept = math.isclose(complement(self.reliability), nearest, rel_tol=1e-10)
        self.failure: float | None = None if is_kept else nearest

    def set_reliability(self, reliability: Decimal) -> None:
        """Set the reliability, with the failure probability if it has more nines than a float holds."""
        if reliability < _FEW_NINES:
            self.failure = None
        else:
            self.set_failure(EXACT.subtract(1, reliability))
        self.reliability = float(reliability)


class Size(NamedTuple):
    """A bandwidth in which a link can be had, and its price."""

    cost: float
    bandwidth: float


class RentColumn(NamedTuple):
    """Where a link's rent was read. It `is_stated` to be one by the key `columns`, or by ntd's own heading."""

    heading: str
    unit: MoneyUnit | None
    is_stated: bool


class DraftLink(DraftPart):
    """A link as a file gives it."""

    details: Mapping[str, str] = MappingProxyType({})  # Its other columns, by heading.
    status: str | None = None  # What a word such as "quoted" says of it; see `readers.statuses`.
    sheet = ""  # In a workbook with several sheets of links.
    has_bare_length = False  # The file gives its length, and no unit.
    bandwidth_scale: float | None = None  # The Gbit/s in a unit of its bandwidth, if the file names the unit.
    other_sizes: tuple[Size, ...] = ()  # Each becomes an alternative to it.
    rent_columns: Mapping[str, RentColumn] = MappingProxyType({})  # By the name of the field.
    twin_id = ""  # That of its other direction, which was merged into it.
    is_presumed_built = False  # Only the key `existing` says so.
    is_candidate = False
    is_offer = False
    fails_by_length = False
    # On a map. A line that names no sites has "" for its ends, and perhaps several parts, until it is joined.
    parts: tuple[Any, ...] = ()  # Arrays of longitudes and latitudes.
    is_sketch = False  # A straight line between two named sites says nothing of where the cable runs.
    is_measured = False  # Its length is that of its line.
    is_piece = False  # Of a line that was split.
    has_listed_trenches = False  # ntd wrote it, so its trenches are among its risks already.
    line_name = ""
    line_km = 0.0  # Where it starts on the line of that name.

    def __init__(self, place: str, source: str, target: str, id: str = "", **values: Any) -> None:
        self.place, self.source, self.target, self.id = place, source, target, id
        vars(self).update(_BLANK_LINK, **values)

    @property
    def ends(self) -> str:
        if self.is_loose:
            return self.line_name or self.place
        return f"{self.source} - {self.target}"

    @property
    def label(self) -> str:
        return self.ends

    @property
    def is_loose(self) -> bool:
        """Whether the drawing has yet to tell where it ends."""
        return bool(self.parts) and not (self.source and self.target)

    @property
    def has_route(self) -> bool:
        return bool(self.parts) and not self.is_sketch


class DraftSite(DraftPart):
    """A site as a file gives it."""

    aliases: tuple[str, ...] = ()  # Its code or its full name, by which a link may also call it.
    is_junction = False  # It is no terminal, and takes none of the defaults for sites.
    is_gone = False

    def __init__(self, name: str, x: float | None = None, y: float | None = None, **values: Any) -> None:
        self.name, self.x, self.y = name, x, y
        vars(self).update(_BLANK_SITE, **values)


class DraftRisk(DraftPart):
    """A risk as a file lists it. `links` and `sites` hold the members that have not been found yet."""

    length: float | None = None  # Of a shared trench, as are the routes.
    routes: tuple[Any, ...] = ()

    def __init__(
        self, place: str, name: str, links: Iterable[str] = (), sites: Iterable[str] = (), **values: Any
    ) -> None:
        self.place, self.name, self.links, self.sites = place, name, list(links), list(sites)
        vars(self).update(_BLANK_RISK, **values)


class DraftDemand(NamedTuple):
    """A demand as a file gives it. `gigabits` is the Gbit/s in a unit of its traffic, if the file names the unit."""

    place: str
    source: str
    target: str
    traffic: float = 1.0
    min_reliability: float | None = None
    max_delay: float | None = None
    gigabits: float | None = None

    @property
    def ends(self) -> str:
        return f"{self.source} - {self.target}"

    @property
    def where(self) -> str:
        return f"{self.place} ({self.ends})"


class Ticket(NamedTuple):
    """An outage as a log gives it. It names its `link`, or else the ends of that."""

    place: str
    start: datetime | None
    hours: float | None
    id: str
    link: str
    source: str
    target: str


def pair_of(link: Link | DraftLink | DraftDemand) -> frozenset[str]:
    """Its two sites, in no order."""
    return frozenset((link.source, link.target))


@dataclass
class Draft:
    """A network as a file gives it. `coordinates` is "degrees", "km" or "pixels", or None if the file does not say."""

    links: list[DraftLink] = field(default_factory=list)
    nodes: list[DraftSite] = field(default_factory=list)
    coordinates: str | None = None
    is_sheet: bool = False  # A person laid it out, and so chose its ids.
    counts_years: bool = False  # The problem has a key that tells rents from one-off prices.
    price_period: str = ""  # As in a Scenario.
    is_directed: bool = False  # The file says so.
    marks_sites: bool = True  # A map of lines alone does not.
    terminals: list[str] = field(default_factory=list)
    placeholders: dict[str, bool] = field(default_factory=dict)  # See `placeholders.placeholder_ends`.
    risks: list[DraftRisk] = field(default_factory=list)
    # Where the scenario's own links and nodes first name each risk. Unlike those in a column, these must be listed.
    cited_risks: dict[str, str] = field(default_factory=dict)
    demands: list[DraftDemand] = field(default_factory=list)
    demand_report: "Report" = field(default_factory=lambda: Report())  # It counts only if the demands are used.
    tickets: list[Ticket] = field(default_factory=list)
    evidence: Tickets | None = None  # What the tickets tell, once rates have come from them.

    @property
    def bandwidth_unit(self) -> str:
        """That of the links' bandwidths, if the file names it."""
        return next((BANDWIDTH_UNITS[link.bandwidth_scale] for link in self.links if link.bandwidth_scale), "")

    def site_names(self) -> dict[str, None]:
        ends = (end for link in self.links for end in (link.source, link.target) if end)
        return dict.fromkeys([*(node.name for node in self.nodes), *ends])

    def names_by_alias(self) -> dict[str, str]:
        """The name of each site, by itself and by each alias that no other site has."""
        uses = Counter(alias for site in self.nodes for alias in site.aliases)
        names = {alias: site.name for site in self.nodes for alias in site.aliases if uses[alias] == 1}
        return names | {name: name for name in self.site_names()}

    def without_links(self) -> "Draft":
        return Draft(nodes=self.nodes, coordinates=self.coordinates, risks=self.risks)

    def list_every_site(self) -> None:
        """Add to `nodes` the sites that only links name."""
        known = {node.name: node for node in self.nodes}
        self.nodes = [known.get(name) or DraftSite(name) for name in self.site_names()]


@dataclass(frozen=True, kw_only=True)
class Options:
    """The flat keys of `[network]`, as `keys.py` explains them. None is a key that the user did not set."""

    existing: bool = False
    candidates: int | str = 0
    offers: str | None = None
    cancellable: bool = False
    without: tuple[str, ...] = ()
    prices: tuple[str, ...] = ()
    add_links: tuple[str, ...] = ()
    link_reliability: float | None = None
    fixed_cost: float | None = None
    cost_per_km: float | None = None
    cuts_per_1000km: float | None = None
    repair_hours: float | None = None
    link_defaults: Mapping[str, Any] = field(default_factory=dict)  # By the name of the field.
    site_defaults: Mapping[str, Any] = field(default_factory=dict)
    risk_reliability: float | None = None
    nodes_file: str | None = None
    risks_file: str | None = None
    demands_file: str | None = None
    tickets_file: str | None = None
    ticket_years: float | None = None
    tickets: bool = True
    traffic_matrix: str | None = None
    file_format: str | None = None
    encoding: str | None = None
    decimal: str | None = None
    columns: tuple[str, ...] = ()
    sheet: str | None = None
    coordinates: str | None = None
    directions: str | None = None
    modules: str | None = None
    length_unit: str | None = None
    statuses: tuple[str, ...] = ()
    currency: str | None = None
    crs: str | None = None
    join_within: float | None = None
    trenches: bool = True
    strict: bool = False

    @classmethod
    def of_keys(cls, values: Mapping[str, Any]) -> "Options":
        own = {key: value for key, value in values.items() if key not in LINK_DEFAULTS and key not in SITE_DEFAULTS}
        links = {LINK_DEFAULTS[key].name: value for key, value in values.items() if key in LINK_DEFAULTS}
        sites = {SITE_DEFAULTS[key].name: value for key, value in values.items() if key in SITE_DEFAULTS}
        return cls(**own, link_defaults=links, site_defaults=sites)

    def states(self, role: str) -> bool:
        """Whether `columns` says which column has this role."""
        return any(entry.partition("=")[0].strip().lower() == role for entry in self.columns)

    def leaves_out(self, role: str) -> bool:
        """Whether `columns` says that no column has this role."""
        return any(entry.replace(" ", "").lower() == f"{role}=" for entry in self.columns)

    @property
    def join_km(self) -> float:
        """A centimetre at least, as coordinates are rounded."""
        return max(JOIN_WITHIN_M if self.join_within is None else self.join_within, 0.01) / 1000

    @property
    def has_price(self) -> bool:
        return self.fixed_cost is not None or self.cost_per_km is not None

    @property
    def has_failure_rates(self) -> bool:
        return self.cuts_per_1000km is not None or self.repair_hours is not None


class Caveat(str):
    """A note that bears on the answer."""


class Assumption(Caveat):
    """A note of something that ntd supplied or guessed."""


@dataclass
class Report:
    """The notes and faults of a reading, which goes on past a fault so that the user sees them all at once."""

    notes: list[str] = field(default_factory=list)
    faults: list[str] = field(default_factory=list)
    columns_found: set[str] = field(default_factory=set)  # The entries of `columns` that some table had.
    currencies: dict[str, str] = field(default_factory=dict)  # Each that was met, with where it first was.
    held_back: dict[str, "Report"] = field(default_factory=dict)  # See `when_used`.
    contents: Contents = field(default_factory=Contents)
    hints_left: int = 5  # Each takes a pass over all names.

    def hint(self, word: str, known: Iterable[str]) -> str:
        """The end of a fault about an unknown name: for the first few, the nearest known one."""
        self.hints_left -= 1
        return suggestion(word, known) if self.hints_left >= 0 else ""

    def when_used(self, field_name: str) -> "Report":
        """The report on a value, such as delay, that matters only to some problems. Those `take` it."""
        return self.held_back.setdefault(field_name, Report())

    def take(self, other: "Report") -> None:
        self.notes += other.notes
        self.faults += other.faults
        for header in other.contents.headers:
            self.contents.add_header(header)
        for field_name, held in other.held_back.items():
            self.when_used(field_name).take(held)

    def warn(self, note: str) -> None:
        """Note what bears on the answer, so that it is shown beside the verdict."""
        self.notes.append(Caveat(note))

    def assume(self, note: str) -> None:
        """Note a value or a reading that the file does not settle. It is a caveat, and `strict` refuses it."""
        self.notes.append(Assumption(note))

    @contextmanager
    def collecting(self, place: object = None) -> Iterator[None]:
        """Record an InputError instead of raising it."""
        try:
            yield
        except InputError as error:
            self.faults += (error if place is None else error.within(place)).faults

    @contextmanager
    def within(self, place: str) -> Iterator[None]:
        """Lead all that is noted, recorded or raised meanwhile with the name of another file."""
        notes, faults = len(self.notes), len(self.faults)
        try:
            yield
        except InputError as error:
            raise error.within(place) from None
        finally:
            self.notes[notes:] = [type(note)(f"{place}: {note}") for note in self.notes[notes:]]
            self.faults[faults:] = [f"{place}: {fault}" for fault in self.faults[faults:]]


def counted(count: int, noun: str) -> str:
    return f"1 {noun}" if count == 1 else f"{count:,} {noun}s"


def some(names: Collection[str], most: int = 5) -> str:
    """The first few, and how many more there are."""
    shown = ", ".join(name if len(name) <= 60 else name[:57] + "..." for name in islice(names, most))
    return shown + (f" and {len(names) - most:,} more" if len(names) > most else "")
