"""What a column holds, told from its heading in any case and under its usual names."""

import re
import unicodedata
from enum import IntEnum
from functools import lru_cache
from typing import NamedTuple

_MILE = 1.609344
KM = {"km": 1, "kms": 1, "kilometres": 1, "kilometers": 1, "m": 0.001, "metres": 0.001, "meters": 0.001}
KM |= {"mi": _MILE, "mile": _MILE, "miles": _MILE, "ft": 0.0003048, "feet": 0.0003048}
HOURS = {
    unit: hours
    for units, hours in (
        ("s sec seconds", 1 / 3600),
        ("min mins minute minutes", 1 / 60),
        ("h hr hrs hour hours", 1),
        ("d day days", 24),
        ("week weeks", 168),
        ("month months", 730.5),
        ("y yr yrs year years", 8766),
    )
    for unit in units.split()
}
GIGABITS = {
    prefix + suffix: scale
    for prefix, scale in (("", 1e-9), ("k", 1e-6), ("m", 1e-3), ("g", 1), ("t", 1e3))
    for suffix in ("bps", "bit/s", "b/s", "bit", "bits", "b", "")
    if prefix or len(suffix) > 1
}
_PERCENT = {"%", "percent", "pct"}
_UNITS = {*KM, *HOURS, *GIGABITS, *_PERCENT, "eur", "usd", "gbp", "chf", "euro", "euros", "deg", "degrees", "in"}
_SITES: tuple[str, ...] = ("node", "site", "city", "end", "endpoint", "location", "pop", "router", "point", "station")
_SITES += ("vertex", "knoten", "standort")


def _ends(words: str, tags: str) -> set[str]:
    pairs = {a + b for site in _SITES for tag in (words + " " + tags).split() for a, b in ((site, tag), (tag, site))}
    return {name + suffix for name in {*words.split(), *pairs} for suffix in ("", "id", "name")}


class Match(IntEnum):
    """How surely a heading names a role. Only the surest columns count, and a guess is noted."""

    GUESS = 1
    PART = 2
    WHOLE = 3


_LINK_NAMES = {
    "from": _ends("from source src origin start von", "a 1"),
    "to": _ends("to target dst dest destination sink nach", "b z 2") | {"end", "endnode", "endsite", "tgt"},
    "id": {"id", "linkid", "edgeid", "circuitid"},
    "cost": {"cost", "costs", "price", "linkcost", "quote", "capex", "kosten", "preis", "cout", "prix", "coste"},
    "reliability": {"reliability", "availability", "avail", "rel", "uptime", "verfugbarkeit", "disponibilite"},
    "failure": {"failure", "unreliability", "unavailability", "pfail", "probabilityoffailure", "outageprobability"}
    | {start + end for start in ("fail", "failure") for end in ("prob", "probability")},
    "mtbf": {"mtbf", "mttf", "meantimebetweenfailures", "meantimetofailure"},
    "mttr": {"mttr", "meantimetorepair", "repairtime", "repair"},
    "length": {"length", "len", "distance", "dist", "lange", "entfernung", "longueur", *KM} - {"m"},
    "bandwidth": {"bandwidth", "capacity", "bw", "cap", "linkspeedraw", "gbps", "mbps", "bandbreite", "kapazitat"},
    "existing": {"existing", "exists", "built", "installed", "isexisting"},
}
_LINK_PARTS = {
    "cost": {"cost", "costs", "price"},
    "failure": {"unreliability", "unavailability"},
    "reliability": {"reliability", "availability"},
    "mtbf": {"mtbf"},
    "mttr": {"mttr"},
    "length": {"length", "distance", "km", "miles"},
    "bandwidth": {"bandwidth", "capacity"},
}
_LINK_GUESSES = {
    "from": {"a", "u", "i", "tail"},
    "to": {"b", "z", "v", "j", "head"},
    "cost": {"weight", "eur", "usd", "gbp"},
    "reliability": {"p", "r", "prob", "probability", "sla"},
    "failure": {"q"},
    "bandwidth": {"speed", "linkspeed"},
    "existing": {"status", "state"},
}
_SITE_NAMES = {
    "name": {site + suffix for site in _SITES for suffix in ("", "name")} | {"name", "label", "town"},
    "lat": {"lat", "latitude", "breitengrad"},
    "lon": {"lon", "long", "lng", "longitude", "langengrad"},
    "x": {"x", "posx", "xpos", "xcoord", "easting"},
    "y": {"y", "posy", "ypos", "ycoord", "northing"},
}
_SITE_PARTS = {"lat": {"lat", "latitude"}, "lon": {"lon", "longitude"}}
_SITE_GUESSES = {"name": {"id", "code", "nodeid", "siteid", "sitecode"}}
LINK_ROLES, SITE_ROLES = tuple(_LINK_NAMES), tuple(_SITE_NAMES)


class Heading(NamedTuple):
    words: tuple[str, ...]
    names: frozenset[str]  # The words run together, with and without their unit.
    unit: str
    is_rate: bool  # As in "price per km", which is neither a price nor a length.


@lru_cache(maxsize=4096)
def parse_heading(text: str) -> Heading:
    text = "".join(char for char in unicodedata.normalize("NFKD", text[:200]) if not unicodedata.combining(char))
    text = re.sub(r"(?<=[a-z]{2})(?=[A-Z])", " ", text).casefold()
    bracketed = re.search(r"[(\[]\s*(?:in )?([^)\]]*)", text)
    words = tuple(re.findall(r"[kmgt]?b(?:it)?/s|[^\W_]+|%", text[: bracketed.start()] if bracketed else text))
    bare = list(words)
    while len(bare) > 1 and bare[-1] in _UNITS:
        bare.pop()
    unit = bracketed[1].strip() if bracketed else words[-1] if words and words[-1] in _UNITS else ""
    is_rate = bool(re.search(r"(?:/|per)[\W_\d]*(?:km|kilomet|mi\b|mile|m\b|[gm]b)", text))
    names = frozenset(("".join(words), "".join(bare)))
    return Heading(words, names, "%" if unit in _PERCENT or "%" in text else unit, is_rate)


@lru_cache(maxsize=4096)
def role_of(text: str, of_sites: bool = False) -> tuple[str, Match] | None:
    heading = parse_heading(text)
    if heading.is_rate:
        return None
    whole, parts, guesses = (
        (_SITE_NAMES, _SITE_PARTS, _SITE_GUESSES) if of_sites else (_LINK_NAMES, _LINK_PARTS, _LINK_GUESSES)
    )
    for match, known, said in (
        (Match.WHOLE, whole, heading.names),
        (Match.PART, parts, heading.words),
        (Match.GUESS, guesses, heading.names),
    ):
        for role, names in known.items():
            if not names.isdisjoint(said):
                return role, match
    return None
