"""What a column holds, told from its heading in any case and under its usual names."""

import re
import unicodedata
from collections.abc import Mapping
from enum import IntEnum
from functools import cache, lru_cache
from typing import NamedTuple

from core.data.fields import LINK_FIELDS, SITE_FIELDS, Field

_PERCENT = {"%", "percent", "pct"}
_AMOUNTS = [field for field in (*LINK_FIELDS.values(), *SITE_FIELDS.values()) if field.kind == "amount"]
_UNITS = {spelling for field in _AMOUNTS for spelling in field.unit.scales}
_UNITS |= {*_PERCENT, "eur", "usd", "gbp", "chf", "euro", "euros", "deg", "degrees", "in"}


class Match(IntEnum):
    """How surely a heading names a role. Only the surest columns count, and a guess is noted."""

    GUESS = 1
    PART = 2
    WHOLE = 3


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
    for match, role, known in _synonyms(of_sites):
        if not known.isdisjoint(heading.words if match is Match.PART else heading.names):
            return role, match
    return None


def fields_of(of_sites: bool) -> Mapping[str, Field]:
    """The roles that a column can have in a table of sites or of links."""
    return SITE_FIELDS if of_sites else LINK_FIELDS


@cache
def _synonyms(of_sites: bool) -> list[tuple[Match, str, set[str]]]:
    """What each role may be called, in the order in which to try them."""
    fields = sorted(fields_of(of_sites).values(), key=lambda field: field.rank)
    return [
        *((Match.WHOLE, field.name, {field.name.replace("_", ""), *field.headings.split()}) for field in fields),
        *((Match.PART, field.name, set(field.words.split())) for field in fields),
        *((Match.GUESS, field.name, set(field.guesses.split())) for field in fields),
    ]
