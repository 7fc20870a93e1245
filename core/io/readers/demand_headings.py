"""The headings of a table of demands, and how they tell it from a table of links."""

import re
from collections.abc import Sequence

from core.data.fields import RENTS
from core.io.demand_fields import TRAFFIC
from core.io.readers.headings import Match, Role, parse_heading, role_of

# Each limit of a demand, with the figure of a link that is written in the same way.
LIMITS = {"min_reliability": "reliability", "max_downtime": "downtime", "max_delay": "delay"}
_LIMIT_OF = {figure: limit for limit, figure in LIMITS.items()}
_LIMIT_WORDS = re.compile(
    r"(?i)^(?:min(?:imum)?|max(?:imum)?|required|target|allowed)\.?[\s_]+(?=[a-z])"
    r"|[\s_](?:limit|target|floor|required|requirement|budget)(?![a-z])"
)
_ONLY_OF_LINKS = ("cost", "cost_per_km", *RENTS, "mtbf", "mttr", "outage_rate", "risks", "choice", "existing")


def without_limit_words(text: str) -> str:
    """The heading of the figure that is limited: "latency (ms)" for "Max latency (ms)"."""
    return _LIMIT_WORDS.sub("", text[:200])


def demand_role(text: str) -> Role | None:
    """What a heading means in a table of demands."""
    heading, plain = parse_heading(text), role_of(text)
    if plain and plain[0] in ("from", "to"):
        return plain
    if not heading.names.isdisjoint((TRAFFIC.name, *TRAFFIC.headings.split())):
        return "traffic", Match.WHOLE
    bare = without_limit_words(text)
    if (figure := role_of(bare)) and figure[0] in _LIMIT_OF:
        return _LIMIT_OF[figure[0]], figure[1]
    if heading.words and heading.words[-1] in ("id", "name", "ref", "no", "type", "class", "unit", "units"):
        return None
    if set(heading.words) & set(TRAFFIC.words.split()):
        return "traffic", Match.PART
    return None if parse_heading(bare).names.isdisjoint(TRAFFIC.guesses.split()) else ("traffic", Match.GUESS)


def link_headings(header: Sequence[str]) -> list[str]:
    """The headings that only a table of links would have. Beside traffic, a distance or a status proves nothing."""
    has_traffic = any(_names_traffic(text) for text in header)
    found = []
    for text in header:
        role, match = role_of(text) or ("", Match.GUESS)
        is_sure = match is Match.WHOLE or (match is Match.PART and role == "cost")
        is_capacity = "capacity" in parse_heading(text).words and without_limit_words(text) == text
        if (is_sure and role in _ONLY_OF_LINKS) or is_capacity or (role == "length" and not has_traffic):
            found.append(text)
    return found


def traffic_heading(header: Sequence[str]) -> str | None:
    """The heading of the traffic, if the table has nothing else but what demands have."""
    if link_headings(header):
        return None
    for text in header:
        role, is_limit = role_of(text), without_limit_words(text) != text
        if role and role[0] not in ("from", "to", "id") and not is_limit and not _names_traffic(text):
            return None
    return next(filter(_names_traffic, header), None)


def _names_traffic(text: str) -> bool:
    return demand_role(text) in (("traffic", Match.WHOLE), ("traffic", Match.PART))
