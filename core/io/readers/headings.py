"""What a column holds, told from its heading in any case and under its usual names."""

import re
import unicodedata
from collections.abc import Mapping, Sequence
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from core.data.fields import LINK_FIELDS, SITE_FIELDS, SITE_VALUES, Field
from core.data.units import DAYS_A_YEAR, HOURS, HOURS_A_YEAR, KM, MILLISECONDS, scales
from core.io.money import money_unit, unit_in_heading
from core.io.readers.spans import SPAN, years_of_total

_PERCENT = {"%", "percent", "pct"}
_AMOUNTS = [field for field in (*LINK_FIELDS.values(), *SITE_FIELDS.values()) if field.kind == "amount"]
_UNITS = {spelling for field in _AMOUNTS for spelling in field.unit.scales}
_UNITS |= {*_PERCENT, "eur", "usd", "gbp", "chf", "euro", "euros", "deg", "degrees", "in"}
_UNITS -= {"us", "ns"}  # Outside brackets they are more often a country or a direction.
_RATE = re.compile(
    r"(?:/|(?<![a-z])(?:per|pro|je)(?![a-z])|per(?=k|mi|met|[gm]b))"
    r"[\W_]*(\d*(?:[,. ]000)?)[\W_]*(km|kilomet|mi\b|mile|m\b|met|ft\b|foot|[gm]b)"
)
_KM_IN = {**KM.scales, "kilomet": 1, "met": KM.scales["m"]}
_PERIOD = re.compile(
    r"(?:/|(?<![a-z])(?:per|pro|a|each)[ _])[ _]?"
    r"(year|yr|y|a|annum|jahr|quarter|month|mo|week|day|d|hour|hr|h)(?![a-z])"
    r"|(annual|yearly|monthly|weekly|daily|p\.a\.)"
)
_TIMES_A_YEAR = scales(
    ("year yr y a annum jahr annual yearly p.a.", 1),
    ("quarter", 4),
    ("month mo monthly", 12),
    ("week weekly", DAYS_A_YEAR / 7),
    ("day d daily", DAYS_A_YEAR),
    ("hour hr h", HOURS_A_YEAR),
)
_PRICE = {"cost", "costs", "price", "capex", "kosten", "preis", "rate"}
_FEES = {"fee", "fees", "charge", "charges", "tariff"}
_USUALLY_YEARLY = {"opex", "maintenance", "operating", "running"}
_RENTS = {"rent", "rents", "rental", "recurring", "miete", "opex"}
_RENT_PERIODS = {"mrc": 12, "monatsmiete": 12, "yrc": 1, "jahresmiete": 1}  # Times a year.
_NO_PRICE = {"downtime", "penalty", "credit", "revenue", "income", "saving", "savings", "increase", "escalation"}
_ONCE = re.compile("nrc|otc|one(off|time)|nonrecurring|upfront|install(ation)?|setup|einmalig")
_FIXED = {"fixed", "setup", "base", "installation", "install", "nrc"}
_FAILING = {"fail", "failure", "failures", "outage", "fault", "cut", "down"}
_CUSTOMERS = {
    lead + people + tail
    for people in ("customers", "subscribers", "population", "users", "inhabitants", "households", "kunden")
    for lead in ("", "numberof", "noof", "num", "total")
    for tail in ("", "served")
} | {"customercount", "subscribercount", "usercount"}
_TARGETS = {
    *("sla", "slo", "target", "required", "requirement", "guaranteed", "committed", "contracted", "agreed"),
    *("allowed", "permitted", "limit", "floor", "min", "minimum", "max", "maximum"),
}
_ROUND_TRIP = re.compile(r"(?<![a-z])(?:rtt|round[\W_]?trip|two[\W_]?way)(?![a-z])")
_DELAY_WORDS = {"delay", "latency", "latenz"}
_BESIDE_DELAY = {"one", "way", "oneway", "propagation", "link", "time", "in"}
_SITE_OWNED = re.compile(r"(?i)(?:site|node|pop|router)[ _]?(.{1,100})")
GROUPS = ("risks", "choice")  # The roles whose columns are judged on the whole network; see `draft.GroupCell`.
KEPT = "note: "  # Leads a heading that ntd only keeps, whatever its words.


class Match(IntEnum):
    """How surely a heading names a role. Only the surest columns count, and a guess is noted."""

    GUESS = 1
    PART = 2
    FALLBACK = 3
    WHOLE = 4


Role = tuple[str, Match]


class Heading(NamedTuple):
    words: tuple[str, ...]
    names: frozenset[str]  # The words run together, with and without their unit.
    unit: str
    is_rate: bool  # As in "price per km", which is neither a price nor a length.
    per_km: float | None  # The km that such a rate is for, if it is for a length.
    times_a_year: float | None  # Of the period that it names, as 12 in "downtime per month".
    is_round_trip: bool  # A delay there and back.
    years: float | None = None  # Of which it holds a total, as 3 in "outages 2022-2024".


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    text = "".join(char for char in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(char))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    is_round_trip = bool(_ROUND_TRIP.search(text))
    text = _plain_delay(text, is_round_trip) or text
    whole, period = text, _PERIOD.search(text)
    years = years_of_total(text) if not period and _names_outages(text) else None
    text = _PERIOD.sub(" ", SPAN.sub(" ", text)) if years or (period and _names_outages(text)) else text
    bracketed = re.search(r"[(\[]\s*(?:in )?([^)\]]*)", text)
    words = tuple(re.findall(r"[kmgt]?b(?:it)?/s|[^\W_]+|%", text[: bracketed.start()] if bracketed else text))
    bare = list(words)
    while len(bare) > 1 and bare[-1] in _UNITS:
        bare.pop()
    unit = bracketed[1].strip() if bracketed else words[-1] if words and words[-1] in _UNITS else ""
    rate = _RATE.search(whole)
    per_km = int(re.sub(r"\D", "", rate[1]) or 1) * _KM_IN[rate[2]] if rate and rate[2] in _KM_IN else None
    names = frozenset(("".join(words), "".join(bare)))
    unit = "%" if unit in _PERCENT or "%" in text else unit
    times = _TIMES_A_YEAR[period[1] or period[2]] if period else 1 / years if years else None
    return Heading(words, names, unit, bool(rate), per_km, times, is_round_trip, years)


def _plain_delay(text: str, is_round_trip: bool) -> str | None:
    """The usual form, "delay (us)", of a heading such as "latency_us" or "Round-trip time (us)"."""
    words = set(re.findall(r"[^\W_]+", _ROUND_TRIP.sub(" ", text)))
    units = words - _DELAY_WORDS - _BESIDE_DELAY
    if not (is_round_trip or words & _DELAY_WORDS) or len(units) > 1 or not units <= MILLISECONDS.scales.keys():
        return None
    return f"delay ({units.pop()})" if units else "delay"


def _names_outages(text: str) -> bool:
    """Only of these is a period part of the unit. A cost a month is another thing than a cost."""
    return bool(re.search("down|unavail|outage|outrate|fail|fault|cut|lambda|ausfall", text))


@lru_cache(maxsize=4096)
def role_of(text: str, of_sites: bool = False) -> Role | None:
    """What a heading means by itself."""
    heading = parse_heading(text)
    words = set(heading.words)
    if text.startswith(KEPT) or (heading.words[1:] and heading.words[-1] in ("unit", "units", "currency")):
        return None
    if heading.is_rate and not of_sites and _is_outages_per_km(text):
        return "outages_per_km", Match.WHOLE
    if heading.is_rate:
        is_price = bool(words & _PRICE or unit_in_heading(text).currency) and not words & _FAILING
        is_once = heading.times_a_year is None
        return ("cost_per_km", Match.WHOLE) if is_price and is_once and heading.per_km and not of_sites else None
    if not of_sites and (price := _price_role(text)):
        return price
    if of_sites and (owned := _SITE_OWNED.fullmatch(text)):  # Site availability
        role = role_of(owned[1], of_sites=True)
        if role and SITE_FIELDS[role[0]] in SITE_VALUES:
            return role
    if of_sites and (target := _target_role(heading)):
        return target, Match.WHOLE
    if of_sites and not _CUSTOMERS.isdisjoint(heading.names):
        return "weight", Match.FALLBACK
    if not of_sites and heading.is_round_trip and heading.words == ("delay",):  # A column for one way comes first.
        return "delay", Match.FALLBACK
    if heading.words[1:] and heading.words[-1].isdecimal():  # Duct 1, Duct 2
        stem = "".join(heading.words[:-1])
        if stem in LINK_FIELDS["risks"].headings.split():
            return "risks", Match.WHOLE
    found = next(
        (
            (role, match)
            for match, role, known in _synonyms(of_sites)
            if not known.isdisjoint(words if match is Match.PART else heading.names)
        ),
        None,
    )
    if found and found[0] in GROUPS and heading.unit:  # "Duct (m)" is a length of duct.
        return None
    if found and found[0] == "failure" and "rate" in words and heading.times_a_year and heading.unit != "%":
        return "outage_rate", Match.FALLBACK  # A forced outage rate for a year is a count, and no share.
    is_time = heading.times_a_year is not None and heading.unit in HOURS.scales
    if is_time and not of_sites and words & {"outage", "outages", "down", "unavailability", "unavailable"}:
        return "downtime", Match.FALLBACK
    if found and found[0] == "fixed_cost":  # By itself it is the cost.
        return "cost", Match.PART
    if of_sites or (found and (found[1] > Match.PART or found[0] == "cost")) or not words & _FAILING:
        return found
    if words & {"prob", "probability", "chance", "p"}:
        return "failure", Match.FALLBACK
    return ("outage_rate", Match.FALLBACK) if words & {"rate", "frequency"} else found


def role_name(text: str, of_sites: bool = False) -> str | None:
    """What a heading means, however surely."""
    role = role_of(text, of_sites)
    return role[0] if role else None


def _is_outages_per_km(text: str) -> bool:
    """A count for a length. The hours or the money for one are not."""
    words = set(re.findall(r"[^\W\d_]+|%", _PERIOD.sub(" ", text[:200].casefold()))) | set(parse_heading(text).words)
    is_count = words & (_FAILING - {"down"} | {"outages", "faults", "cuts", "lambda", "fit", "ausfallrate"})
    is_other = words & {"h", "hr", "hrs", "hours", "min", "minutes", "time", "duration", "%", "probability", "repair"}
    return bool(parse_heading(text).per_km and is_count and not is_other and not is_money(text))


def without_period(text: str) -> str:
    """The heading or the unit of a rent, as "Opex (EUR)" for "Opex per month (EUR)"."""
    return re.sub(_PERIOD.pattern, " ", text[:200], flags=re.IGNORECASE)


def is_money(text: str) -> bool:
    """Whether a heading speaks of money, whatever for."""
    words = set(re.findall(r"[^\W_]+", text[:200].casefold())) | set(parse_heading(text).words)
    is_priced = words & (_PRICE - {"rate"} | _FEES | _RENTS | _RENT_PERIODS.keys() | {"nrc", "otc", "penalty"})
    return bool(is_priced or unit_in_heading(without_period(text)).currency)


def _price_role(text: str) -> Role | None:
    """A rent, or a one-off price that is not simply called a cost."""
    heading, bare = parse_heading(text), without_period(text)
    words = {word for word in parse_heading(bare).words if not money_unit(word, any_code=False)} - {"in", "of"}
    has_currency = bool(unit_in_heading(bare).currency)
    priced = (_PRICE - {"rate"}) | _FEES
    if heading.times_a_year is None and _ONCE.fullmatch("".join(w for w in heading.words if w in words - priced)):
        is_sure = has_currency or words & (priced | {"nrc", "otc"})
        return "cost", Match.PART if is_sure else Match.GUESS  # A bare Installation may be a date.
    named = [_RENT_PERIODS[word] for word in words & _RENT_PERIODS.keys()]
    times = heading.times_a_year or next(iter(named), None)
    known = priced | _RENTS | _RENT_PERIODS.keys() | _USUALLY_YEARLY | {"lease", "leasing", "link", "circuit", "net"}
    if words & (_FAILING | _NO_PRICE) or times not in (None, 1, 4, 12):
        return None
    if times is None:
        is_rent = words & _RENTS or (
            words & {"lease", "leasing", *_USUALLY_YEARLY} and (has_currency or words & priced)
        )
        role = "yearly_cost" if words & _USUALLY_YEARLY else "monthly_cost"
        return (role, Match.PART) if is_rent and words <= known else None
    role = "monthly_cost" if times == 12 else "yearly_cost"
    if words <= known and (words or has_currency):
        return role, Match.WHOLE
    if words & (priced | _RENTS | _RENT_PERIODS.keys()):
        return role, Match.PART
    return None if words else (role, Match.GUESS)


def _target_role(heading: Heading) -> str | None:
    """A site's Availability is its own. With a word such as Target or SLA it is what the site is promised."""
    promises = _TARGETS.intersection(heading.words)
    rest = "".join(word for word in heading.words if word not in promises and word not in _UNITS)
    if rest in ("downtime", "outage", "outagetime", "ausfallzeit") and promises - {"min", "minimum"}:
        return "max_downtime"
    if rest in ("reliability", *LINK_FIELDS["reliability"].headings.split()) and promises - {"max", "maximum"}:
        return "min_reliability"
    return "min_reliability" if "sla" in promises and not rest else None


def roles_of(header: Sequence[str], of_sites: bool = False) -> list[Role | None]:
    """What each heading means beside the others."""
    roles = [role_of(text, of_sites) for text in header]
    if of_sites:
        return roles
    names = ["".join(parse_heading(text).words) for text in header]
    present, known = set(names), {role[0] for role in roles if role}
    meant: dict[str, Role | None] = {}
    for stem in (name[:-1] for name in present if name.endswith("0")):  # PyPSA counts the ends from 0.
        if f"{stem}1" in present and role_of(f"{stem}1") == ("from", Match.WHOLE):
            meant |= {f"{stem}0": ("from", Match.WHOLE), f"{stem}1": ("to", Match.WHOLE), f"{stem}2": None}
    if "bus0" in meant:  # Its costs are for each MW.
        meant |= dict.fromkeys(name for name in present if re.match("(capital|marginal|.*(up|down|by))cost", name))
    if "x" in present:  # Resistance and reactance, beside which p and q are power.
        meant |= dict.fromkeys(("r", "p", "q", "pf") if "r" in present else ())
    if known & {"outage_rate", "outages_per_km"}:
        meant["duration"] = "mttr", Match.FALLBACK
    if "cost_per_km" in known:
        for text, name, role in zip(header, names, roles, strict=True):
            if role and role[0] == "cost" and (_FIXED.intersection(parse_heading(text).words) or "setup" in name):
                meant[name] = "fixed_cost", Match.WHOLE
    return [
        role if parse_heading(text).is_rate else meant.get(name, role)
        for text, name, role in zip(header, names, roles, strict=True)
    ]


def fields_of(of_sites: bool) -> Mapping[str, Field]:
    """The roles that a column can have in a table of sites or of links."""
    return SITE_FIELDS if of_sites else LINK_FIELDS


@cache
def _synonyms(of_sites: bool) -> list[tuple[Match, str, set[str]]]:
    """What each role may be called, in the order in which to try them."""
    fields = sorted(fields_of(of_sites).values(), key=lambda field: field.rank)
    return [
        *((Match.WHOLE, field.name, {field.name.replace("_", ""), *field.headings.split()}) for field in fields),
        *((Match.FALLBACK, field.name, set(field.fallbacks.split())) for field in fields),
        *((Match.PART, field.name, set(field.words.split())) for field in fields),
        *((Match.GUESS, field.name, set(field.guesses.split())) for field in fields),
    ]
