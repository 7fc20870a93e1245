"""The table of what a link, a site and a risk can have.

Readers, writers, the schema, the flags for defaults, `Network.from_networkx` and validation all work from it. To add
a field, give `Link` or `Node` the attribute, last and with a default, and add a row to `LINK_VALUES` or `SITE_VALUES`.
"""

from collections.abc import Callable
from dataclasses import KW_ONLY, dataclass, replace
from typing import Any, Literal

from core.data.units import (
    DEGREES_EAST,
    DEGREES_NORTH,
    GIGABITS,
    HOURS,
    KM,
    MILLISECONDS,
    MONEY,
    MONEY_PER_KM,
    PLAIN,
    TIMES_A_YEAR,
    YEARLY_HOURS,
    YEARLY_PER_KM,
    Unit,
)


@dataclass(frozen=True, eq=False)
class Field:
    """One key of a part. Headings are in lower case with their words run together, and parted by spaces."""

    name: str
    kind: Literal["amount", "signed", "probability", "switch", "name", "names"]
    help: str
    _: KW_ONLY
    headings: str = ""  # Those that surely mean it, besides its name.
    fallbacks: str = ""  # Those that mean it unless the table also has one of `headings`.
    words: str = ""  # Words that mean it as part of a longer heading.
    guesses: str = ""  # Headings that may mean it, and count only if the column's values fit.
    rank: int = 9  # A heading with the words of two fields goes to the lower rank.
    unit: Unit = PLAIN
    worse: Callable[[Any, Any], Any] | None = None  # Picks from a link's two directions; by default the first.
    default_help: str = ""  # With it, a key gives the value wherever it is left out: default_NAME or site_NAME.
    is_required: bool = False
    is_stored: bool = True  # False if it only serves to work out another field, and so has no attribute.

    @property
    def is_number(self) -> bool:
        return self.kind in ("amount", "signed", "probability")


_SITE_WORDS = "node site city end endpoint location pop router point station vertex knoten standort"
_GRID_WORDS = "bus substation"
_RISK_WORDS = "risk sharedrisk riskgroup sharedriskgroup sharedrisklinkgroup srlg srg duct conduit"
_RISK_HEADINGS = " ".join(word + tail for word in _RISK_WORDS.split() for tail in ("", "s", "id", "ids", "name"))


def _end_headings(words: str, tags: str) -> str:
    """The headings of one end of a link, such as "source", "from node" and "site A name"."""
    names = words.split()
    for site in f"{_SITE_WORDS} {_GRID_WORDS}".split():
        for tag in f"{words} {tags}".split():
            names += [site + tag, tag + site]
    return " ".join(name + suffix for name in names for suffix in ("", "id", "name"))


LINK_ID = Field(
    "id",
    "name",
    "The link's id; its position by default.",
    headings="linkid edgeid circuitid",
    fallbacks="uid cid circuit ref reference "
    + " ".join(
        thing + tag
        for thing in ("link", "circuit", "quote", "offer", "cable", "span", "line", "branch", "route", "segment")
        for tag in ("id", "ref", "reference", "no", "nr", "number")
    ),
)
LINK_ENDS = (
    Field(
        "from",
        "name",
        "One of its sites.",
        headings=_end_headings("from source src origin start von", "a 1"),
        fallbacks="sidea aside sideasite fbus hvbus nodeobjectname",
        guesses="a u i tail devicea adevice sideadevice fromdevice sourcedevice",
    ),
    Field(
        "to",
        "name",
        "Its other site.",
        headings=_end_headings("to target dst dest destination sink nach", "b z 2") + " end endnode endsite tgt",
        fallbacks="sideb sidez bside zside sidebsite tbus lvbus remotenodeobjectname",
        guesses="b z v j head deviceb devicez bdevice zdevice sidebdevice todevice targetdevice",
    ),
)
# In the order of the columns of an exported file, so a new row goes last.
LINK_VALUES = (
    Field(
        "cost",
        "amount",
        "What building it costs.",
        headings="costs price linkcost quote capex kosten preis cout prix coste",
        words="cost costs price",
        guesses="weight eur usd gbp",
        rank=0,
        unit=MONEY,
        worse=max,
        default_help="The cost of a link that has none.",
        is_required=True,
    ),
    Field(
        "reliability",
        "probability",
        "The probability that it works.",
        headings="availability avail rel uptime verfugbarkeit disponibilite",
        words="reliability availability",
        guesses="p r prob probability sla",
        rank=2,
        worse=min,
        default_help="The reliability of a link that has none.",
        is_required=True,
    ),
    Field(
        "failure",
        "probability",
        "The probability that it is down, in place of reliability.",
        headings="unreliability unavailability pfail probabilityoffailure outageprobability "
        "failprob failprobability failureprob failureprobability pfailure pdown forcedoutagerate "
        "equivalentforcedoutagerate efor eford",
        words="unreliability unavailability",
        guesses="q pf for",
        rank=1,
        worse=max,
    ),
    Field(
        "mtbf",
        "amount",
        "Mean hours between failures.",
        headings="mttf meantimebetweenfailures meantimetofailure",
        words="mtbf",
        rank=3,
        unit=HOURS,
        worse=min,
        is_stored=False,
    ),
    Field(
        "mttr",
        "amount",
        "Mean hours to repair.",
        headings="meantimetorepair repairtime repair",
        fallbacks="outageduration repairduration timetorepair",
        words="mttr",
        rank=4,
        unit=HOURS,
        worse=max,
    ),
    Field(
        "bandwidth",
        "amount",
        "Its capacity.",
        headings="capacity bw cap linkspeedraw gbps mbps bandbreite kapazitat",
        words="bandwidth capacity",
        guesses="speed linkspeed",
        unit=GIGABITS,
        worse=min,
        default_help="The bandwidth of a link that has none.",
    ),
    Field(
        "length",
        "amount",
        "Its length in km.",
        headings="len distance dist lange entfernung longueur km kms kilometres kilometers metres meters mi mile miles "
        "ft feet",
        words="length distance km miles",
        rank=5,
        unit=KM,
        worse=max,
        default_help="The km of a link that cannot be measured; the median by default.",
    ),
    Field(
        "existing",
        "switch",
        "It is built: in every design, at no cost.",
        headings="exists built installed isexisting",
        fallbacks="status linkstatus cablestatus circuitstatus buildstatus",
        guesses="state inservice",
    ),
    Field("cost_estimated", "switch", "Its cost is an estimate, and is shown as one."),
    Field(
        "cost_per_km",
        "amount",
        "Its price for each km, in place of cost.",
        unit=MONEY_PER_KM,
        worse=max,
        is_stored=False,
    ),
    Field(
        "fixed_cost",
        "amount",
        "The part of its cost that adds to cost_per_km.",
        unit=MONEY,
        worse=max,
        is_stored=False,
    ),
    Field(
        "downtime",
        "amount",
        "The hours a year that it is down, in place of reliability.",
        headings="outagetime outagehours ausfallzeit",
        words="downtime",
        rank=6,
        unit=YEARLY_HOURS,
        worse=max,
        is_stored=False,
    ),
    Field(
        "outage_rate",
        "amount",
        "Its failures a year, in place of mtbf.",
        headings="failurerate faultrate permoutrate outrate ausfallrate",
        words="outages failures faults cuts",
        guesses="lambda",
        rank=7,
        unit=TIMES_A_YEAR,
        worse=max,
        is_stored=False,
    ),
    Field(
        "outages_per_km",
        "amount",
        "Its failures a year for each km, in place of outage_rate.",
        unit=YEARLY_PER_KM,
        worse=max,
        is_stored=False,
    ),
    Field("risks", "names", "The shared risks that take it down.", headings=_RISK_HEADINGS),
    Field(
        "choice",
        "name",
        "Of links with the same choice, a design has at most one.",
        headings="option choicegroup optiongroup",
    ),
    Field("delay", "amount", "Its delay in ms.", headings="latency", unit=MILLISECONDS, worse=max),
    Field("monthly_cost", "amount", "Its rent for a month.", unit=MONEY, worse=max),
    Field(
        "cancellable",
        "switch",
        "It exists, but a design may give it up and save its rent.",
        headings="cancelable cancancel canbecancelled canbecanceled terminable kundbar",
    ),
    Field(
        "yearly_cost",
        "amount",
        "Its rent for a year, in place of monthly_cost.",
        unit=MONEY,
        worse=max,
        is_stored=False,
    ),
)


def _as_for_links(name: str, **changes: Any) -> Field:
    """A link's field for another part, under only those headings that surely mean it."""
    field = next(field for field in LINK_VALUES if field.name == name)
    return replace(field, **{"words": "", "guesses": "", "default_help": "", "is_required": False, **changes})


# The other ways to say how often a site or a risk is down.
_OUTAGES = tuple(map(_as_for_links, ("failure", "mtbf", "mttr", "downtime", "outage_rate")))

SITE_NAME = Field(
    "name",
    "name",
    "The site's name.",
    headings=" ".join(f"{site} {site}name" for site in _SITE_WORDS.split()) + " label town",
    guesses="id code nodeid siteid sitecode bus busid busname substation",
)
# A site has one pair or the other, and keeps either as its `x` and `y`.
SITE_POSITIONS = (
    Field(
        "lat",
        "signed",
        "Its latitude in degrees.",
        headings="latitude breitengrad",
        words="lat latitude",
        unit=DEGREES_NORTH,
    ),
    Field(
        "lon",
        "signed",
        "Its longitude in degrees.",
        headings="long lng longitude langengrad",
        words="lon lng longitude",
        unit=DEGREES_EAST,
    ),
    Field("x", "signed", "Its place in a drawing, rightwards.", headings="posx xpos xcoord easting"),
    Field("y", "signed", "Its place in a drawing, upwards.", headings="posy ypos ycoord northing"),
)
SITE_VALUES = (
    _as_for_links(
        "reliability",
        help="The probability that it works. Without one it never fails.",
        default_help="The reliability of a site that has none.",
    ),
    *_OUTAGES,
    Field(
        "cost",
        "amount",
        "What setting it up costs, if a link of the design touches it.",
        headings="costs price capex setup setupcost buildcost installationcost fixedcost kosten",
        unit=MONEY,
        default_help="The set-up cost of a site that has none.",
    ),
    Field("existing", "switch", "It is set up, and costs nothing.", headings="exists built", fallbacks="status"),
    _as_for_links("risks"),
    Field("weight", "amount", "How much it counts, such as its customers."),
    Field(
        "min_reliability",
        "probability",
        "With hubs, how often it must reach one: its SLA.",
        headings="sla slo servicelevel servicelevelagreement",
    ),
    Field("max_downtime", "amount", "Its SLA as downtime a year, such as 1h.", unit=YEARLY_HOURS, is_stored=False),
)

RISK_VALUES = (_as_for_links("reliability", help="The probability that it is up."), *_OUTAGES)
RISK_NAME = Field("name", "name", "The risk's name.", headings=_RISK_HEADINGS, fallbacks="id group ref label")
RISK_MEMBERS = (
    Field(
        "links",
        "names",
        "The links that it takes down, by id or as Oslo-Rome.",
        headings="link linkid linkids edges circuit circuits cables spans memberlinks affectedlinks",
    ),
    Field(
        "sites",
        "names",
        "The sites that it takes down.",
        headings="site node nodes membersites membernodes affectedsites affectednodes",
    ),
)

LINK_FIELDS = {field.name: field for field in (LINK_ID, *LINK_ENDS, *LINK_VALUES)}
SITE_FIELDS = {field.name: field for field in (SITE_NAME, *SITE_POSITIONS, *SITE_VALUES)}
RISK_FIELDS = {field.name: field for field in (RISK_NAME, *RISK_VALUES, *RISK_MEMBERS)}
SITE_VALUE_NAMES = frozenset(field.name for field in SITE_VALUES)
RENTS = ("monthly_cost", "yearly_cost")
LINK_ATTRIBUTES = tuple(field for field in LINK_VALUES if field.is_stored)
SITE_ATTRIBUTES = tuple(field for field in SITE_VALUES if field.is_stored)
# By the name of the key that sets the default.
LINK_DEFAULTS = {f"default_{field.name}": field for field in LINK_VALUES if field.default_help}
SITE_DEFAULTS = {f"site_{field.name}": field for field in SITE_VALUES if field.default_help}
