"""The years that a heading covers, as in "Downtime last 3 years" or "Outages 2022-2024"."""

import re

from core.data.units import MONTHS_A_YEAR

_WORDS = ("one", "two", "three", "four", "five", "six", "seven", "eight", "nine", "ten")
_COUNT = rf"(?<![\d.,])(?P<count>\d{{1,3}}(?:\.\d)?|{'|'.join(_WORDS)})"
_LENGTH = rf"{_COUNT}[ _-]?(?P<unit>years?|yrs?|y|jahren?|months?)(?![a-z])"
_YEAR = r"(?:19|20)\d\d"
_YEARS = rf"(?<!\d)(?P<first>{_YEAR})(?: ?(?:-|–|to|bis) ?(?P<last>{_YEAR}))?(?![\d/–-]| ?k?m\b)"
SPAN = re.compile(rf"(?:/|\b(?:in|over|during|for|per) )?(?:the )?(?:(?:last|past)[ _])?(?:{_LENGTH}|{_YEARS})")
_NO_TOTAL = re.compile(r"(?<![a-z])(avg|average|mean|median|max|longest|rate|frequency|since|seit|each)(?![a-z])")


def years_of_total(heading: str) -> float | None:
    """The years of which a heading in lower case says that it holds the total. Both ends of a range count."""
    if not (span := SPAN.search(heading)) or _NO_TOTAL.search(heading):
        return None
    if span["first"]:
        return max(0, int(span["last"] or span["first"]) - int(span["first"]) + 1) or None
    count = _WORDS.index(span["count"]) + 1 if span["count"] in _WORDS else float(span["count"])
    return (count / MONTHS_A_YEAR if span["unit"].startswith("month") else count) or None
