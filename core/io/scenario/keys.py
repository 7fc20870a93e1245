"""Every flat key of a scenario. Files, flags, sweeps and the JSON Schema all take theirs from this table."""

from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, field, replace
from typing import Any, Literal

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_DEFAULTS, SITE_DEFAULTS
from core.data.problem import TERMINAL_FAILURES, Objective
from core.data.settings import EVALUATORS, METHODS, ORDERS, RANKS
from core.data.units import HOURS, METRES, MILLISECONDS, MONEY, MONEY_PER_KM, PLAIN, SECONDS, Unit
from core.io.money import Money
from core.io.numbers import MARKS
from core.io.scenario import typed
from core.measures import MEASURES

Kind = Literal[
    "amount", "amounts", "signed", "probability", "integer", "count", "switch", "word", "name", "names", "text", "path"
]
FILE_FORMATS = (
    *("toml", "gml", "graphml", "sndlib", "json", "list", "matrix", "xlsx"),
    *("reliability-matrix", "geojson", "ofds", "n2p", "dimacs", "kml", "shapefile", "gpkg", "repetita"),
)
RULES = ("require", "forbid")
LIMIT_KEYS = ("max_cost", "min_reliability", "min_bandwidth", "max_delay", "max_hops", "min_throughput", "survive")
MONEY_KEYS = ("years", "discount_rate", "max_upfront", "downtime_cost", "budgets")
# A change to one of these calls for loading again: they decide which demands and prices are read, and what is noted.
SERVICE_KEYS = ("hubs", "measure", "max_delay", "max_hops", "min_throughput", "traffic_factor", *MONEY_KEYS)


@dataclass(frozen=True)
class Key:
    """A key of a scenario. A "count" is a whole number or "all".

    `table` says what it sets: a field of the "problem" or the "solver", or how files are read for the "network".
    A file holds it in the TOML table of that name, unless it is `written_under` another.
    With an `alias`, it is another way to give the key `name`, and is written under that word.
    """

    name: str
    table: str
    kind: Kind
    help: str
    choices: tuple[str, ...] = ()
    unit: Unit = field(default=PLAIN, compare=False)
    alias: str = ""
    written_under: str = ""
    may_be_negative: bool = False

    @property
    def section(self) -> str:
        """The TOML table that holds it."""
        return self.written_under or self.table

    @property
    def spelling(self) -> str:
        return self.alias or self.name

    @property
    def flag(self) -> str:
        return "--" + self.spelling.replace("_", "-")

    @property
    def unset_word(self) -> str:
        """A sheet may well be called None."""
        return "" if self.kind in ("name", "text") else "none"

    def parse(self, value: object) -> Any:
        """The typed value of text or of a typed value. None, and the `unset_word`, mean that the key is unset."""
        word = value.strip().lower() if isinstance(value, str) else None
        # Only [network] has text that can be unset. An empty name of a link's end, say, is a fault.
        can_be_unset = self.unset_word != "" or self.table == "network"
        if value is None or (can_be_unset and word == self.unset_word):
            return None
        if self.name == "terminals" and word == "all":
            return ()
        try:
            parsed = self._typed(value)
        except ValueError as error:
            shown = repr(value) if isinstance(value, str) else str(value)
            raise InputError(f"{self.spelling} is {shown[:60]}; {error}") from None
        # Problem and Settings judge their own words, since they also know aliases.
        if self.choices and self.table == "network" and parsed not in self.choices:
            raise InputError(f"{self.name} {parsed!r} is unknown{suggestion(parsed, self.choices)}")
        return parsed

    def _typed(self, value: object) -> Any:
        if self.kind == "amount":
            return (typed.signed_amount if self.may_be_negative else typed.amount)(value, self.unit)
        if self.kind == "amounts":
            return typed.amounts(value, self.unit)
        if self.name in (*RULES, "links", "start", "without"):
            return typed.links(value)
        if self.alias == "max_downtime" or (self.name == "min_reliability" and typed.is_downtime(value)):
            return typed.floor_of_downtime(value)
        parsed = _PARSERS[self.kind](value)
        is_rounded = self.kind == "probability" and parsed == 1 and typed.exact_probability(value) < 1
        if is_rounded and self.table in ("network", "problem"):
            remedy = ", or use `failure`" if self.table == "network" else ""
            raise ValueError(f"it has so many nines that it would be 1; write at most 16{remedy}")
        return parsed


_PARSERS: dict[Kind, Callable[[Any], Any]] = {
    "signed": typed.number,
    "probability": typed.probability,
    "integer": typed.integer,
    "count": typed.count,
    "switch": typed.switch,
    "word": lambda value: typed.name(value).lower(),
    "name": typed.name,
    "names": typed.names,
    "text": typed.text,
    "path": typed.text,
}

_TABLE = (
    Key("objective", "problem", "word", "What to optimise; left out, the limits decide.", tuple(map(str, Objective))),
    Key("terminals", "problem", "names", "The sites that must stay connected; all by default."),
    Key("max_cost", "problem", "amount", "The same as budget: the most to spend.", unit=MONEY, may_be_negative=True),
    Key("min_reliability", "problem", "probability", "The reliability floor, as 0.9999 or 99.99%."),
    Key("min_bandwidth", "problem", "amount", "The bandwidth floor between two terminals."),
    Key("require", "problem", "names", "Links that every design must have, by id or as Oslo-Rome."),
    Key("forbid", "problem", "names", "Links that no design may have, by id or as Oslo-Rome."),
    Key(
        "terminal_failures",
        "problem",
        "word",
        "Whether a terminal that is down counts as a failure, as by default, or is excused.",
        TERMINAL_FAILURES,
    ),
    Key("hubs", "problem", "names", "Sites of which each terminal must reach any one."),
    Key(
        "demands_file",
        "network",
        "path",
        "A list of demands or a traffic matrix, in CSV or a workbook.",
        written_under="problem",
    ),
    Key(
        "measure",
        "problem",
        "word",
        "What reliability means: that all are connected, as by default, the mean by traffic, the worst demand's, "
        "or the share of the traffic that is carried within the bandwidths.",
        tuple(MEASURES),
    ),
    Key("max_delay", "problem", "amount", "The longest delay of a demand, one way, in ms.", unit=MILLISECONDS),
    Key("max_hops", "problem", "integer", "The most links that a demand may have to cross."),
    Key("min_throughput", "problem", "amount", "The multiple of all traffic that must fit at once; 1 just fits."),
    Key("traffic_factor", "problem", "amount", "Multiplies all traffic, for growth; 1.5 is half as much again."),
    Key("survive", "problem", "integer", "Failures at once after which all limits must hold."),
    Key("years", "problem", "integer", "Years that rents and downtime count; 5 by default."),
    Key("discount_rate", "problem", "probability", "The yearly rate at which later money counts less, as 8%."),
    Key("max_upfront", "problem", "amount", "The most to spend on one-off prices.", unit=MONEY),
    Key("downtime_cost", "problem", "amount", "The price of an hour of downtime.", unit=MONEY),
    Key("budgets", "problem", "amounts", "Each year's money for one-off prices, as 100k,250k,250k.", unit=MONEY),
    Key(
        "method",
        "solver",
        "word",
        "How to solve; auto by default. dp-delete is a DP that starts from the whole network and deletes links.",
        METHODS,
    ),
    Key("order", "solver", "word", "The order in which the DP takes trees, paths or links to delete.", ORDERS),
    Key("evaluator", "solver", "word", "How reliability is computed; exact by default.", EVALUATORS),
    Key("time_limit", "solver", "amount", "Seconds to solve for; 10 by default.", unit=SECONDS),
    Key("seed", "solver", "integer", "The seed of every random choice; 0 by default."),
    Key("threads", "solver", "integer", "Threads to solve with; one for each core by default."),
    Key("max_evaluations", "solver", "integer", "A limit on work, which gives the same answer on every run."),
    Key("patience", "solver", "integer", "Idle trees or paths after which the DP stops; 10 by default."),
    Key("dp_version", "solver", "integer", "1 takes every tree or path; 2, the default, stops when idle."),
    Key("rank", "solver", "word", "How the DP ranks designs for two objectives.", RANKS),
    Key("samples", "solver", "integer", "Samples for a Monte Carlo estimate; 20000 by default."),
    Key("start", "solver", "names", "The links of a design to begin from, by id or as Oslo-Rome."),
    Key("existing", "network", "switch", "Mark the file's links as built, and so free."),
    Key("candidates", "network", "count", "Offer links to each site's N nearest, or to `all`."),
    Key("offers", "network", "path", "A second file of links that could be added."),
    Key("cancellable", "network", "switch", "Let a design cancel any existing link that has a rent."),
    Key("without", "network", "names", "Links, sites or shared risks to take out, as a what-if."),
    Key("prices", "network", "names", "Other prices or rents for links, as 'Q-01 cost=250k monthly_cost=900'."),
    Key("add_links", "network", "names", "More links to offer, as 'Oslo-Rome cost=250k reliability=99.9%'."),
    Key("link_reliability", "network", "probability", "The reliability of every link, whatever the file says."),
    Key("fixed_cost", "network", "amount", "The fixed part of a cost taken from length; 0 by default.", unit=MONEY),
    Key("cost_per_km", "network", "amount", "The price per km of a link with no cost.", unit=MONEY_PER_KM),
    Key("cuts_per_1000km", "network", "amount", "Cuts a year in 1000 km, for a missing reliability; 2.73 by default."),
    Key("repair_hours", "network", "amount", "Hours to repair a part that has no MTTR; 12 by default.", unit=HOURS),
    Key("tickets_file", "network", "path", "A log of outages, from which links without a figure get their rates."),
    Key("ticket_years", "network", "amount", "The years that the tickets cover; by default their dates tell."),
    Key("tickets", "network", "switch", "Use a workbook's sheet of outage tickets, as by default."),
    *(
        Key(name, "network", row.kind, row.default_help, unit=row.unit)
        for name, row in (LINK_DEFAULTS | SITE_DEFAULTS).items()
    ),
    Key("risk_reliability", "network", "probability", "The reliability of a shared risk that has none."),
    Key("nodes_file", "network", "path", "A table of sites, with their coordinates, reliability or cost."),
    Key("risks_file", "network", "path", "A table of shared risks, with their reliability and perhaps members."),
    Key("file_format", "network", "word", "The file's format, if its name and content do not tell.", FILE_FORMATS),
    Key("encoding", "network", "text", "The file's encoding, such as cp1252."),
    Key("decimal", "network", "word", "The file's decimal mark.", tuple(MARKS)),
    Key("columns", "network", "names", "What columns hold, as cost=Quote,length=3 or, in order, from,to,cost."),
    Key("sheet", "network", "text", "The sheets of a workbook that list the links, or a map's layers or folders."),
    Key("coordinates", "network", "word", "What the sites' coordinates are.", ("degrees", "km", "pixels")),
    Key("directions", "network", "word", "Whether A-B and B-A are one link or two.", ("merge", "keep")),
    Key(
        "traffic_matrix",
        "network",
        "word",
        "Whether a cell of a symmetric traffic matrix is one direction, as by default, or the pair's total.",
        ("each-way", "total"),
    ),
    Key(
        "modules",
        "network",
        "word",
        "Which of an SNDlib link's modules are on offer; all under min_throughput, and else the cheapest.",
        ("cheapest", "all"),
    ),
    Key("length_unit", "network", "word", "The unit of the file's lengths, if it names none.", ("km", "m", "mi", "ft")),
    Key(
        "statuses", "network", "names", "What status words or a map's layers mean, as lit=built,held=planned,sold=gone."
    ),
    Key("join_within", "network", "amount", "How near a map's lines must come to join; 100 m by default.", unit=METRES),
    Key("trenches", "network", "switch", "Make a shared risk of routes that run together, as by default."),
    Key("crs", "network", "text", "A map's projection, such as EPSG:32633, if it names none."),
    Key("currency", "network", "name", "The currency of the costs, for reports."),
    Key("strict", "network", "switch", "Refuse the file rather than assume a value or a reading."),
)
KEYS: Mapping[str, Key] = {key.name: key for key in _TABLE}
ALIASES: Mapping[str, Key] = {
    key.alias: key
    for key in (
        replace(KEYS["max_cost"], alias="budget", help="The most to spend, as 2500, 5k or 2M."),
        replace(
            KEYS["min_reliability"],
            alias="max_downtime",
            help="The most downtime a year, such as 1h or 5min.",
        ),
    )
}


def key_named(name: str) -> Key:
    """The key with this name, written with underscores or dashes."""
    keys = {**KEYS, **ALIASES}
    if (plain := name.strip().lstrip("-").replace("-", "_")) not in keys:
        raise InputError(f"the key {name!r} is unknown{suggestion(plain, keys)}")
    return keys[plain]


def given_for(table: str, values: Mapping[str, Any]) -> dict[str, Any]:
    """The values that are set for the keys of one table."""
    return {
        name: float(value) if isinstance(value, Money) else value
        for name, value in values.items()
        if KEYS[name].table == table and value is not None
    }


def alias_clashes(names: Collection[str]) -> list[str]:
    """A fault for each key that is given under both of its names."""
    return [
        f"{alias} and {key.name} set the same limit; keep one"
        for alias, key in ALIASES.items()
        if alias in names and key.name in names
    ]


def parse_overrides(overrides: Mapping[str, object]) -> dict[str, Any]:
    """Typed values by their keys' names. Raises every fault at once."""
    values, faults = {}, alias_clashes([name.strip("- ").replace("-", "_") for name in overrides])
    for name, value in overrides.items():
        try:
            key = key_named(name)
            values[key.name] = key.parse(value)
        except InputError as error:
            faults += error.faults
    if faults:
        raise InputError(*faults)
    return values
