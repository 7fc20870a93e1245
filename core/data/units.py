"""The units in which ntd holds amounts, and the others that a file may use for them."""

from collections.abc import Mapping
from typing import NamedTuple

MONTHS_A_YEAR = 12
DAYS_A_YEAR = 365.25
HOURS_A_YEAR = DAYS_A_YEAR * 24
SECONDS_A_MINUTE = 60
SECONDS_AN_HOUR = 60 * SECONDS_A_MINUTE
SECONDS_A_DAY = 24 * SECONDS_AN_HOUR
SECONDS_A_YEAR = DAYS_A_YEAR * SECONDS_A_DAY


class Unit(NamedTuple):
    """A unit, with the factor that converts into it from each lower-case spelling of another."""

    name: str
    scales: Mapping[str, float]


def scales(*groups: tuple[str, float]) -> dict[str, float]:
    """The scale of each spelling, from groups of spellings that are parted by spaces."""
    return {spelling: scale for spellings, scale in groups for spelling in spellings.split()}


PLAIN = Unit("a plain number", {})
MONEY = Unit("money", {})  # In any one currency.
KM = Unit(
    "km",
    scales(
        ("km kms kilometre kilometer kilometres kilometers", 1),
        ("m metre meter metres meters", 0.001),
        ("cm centimetres centimeters", 0.00001),
        ("mi mile miles", 1.609344),
        ("ft foot feet", 0.0003048),
        ("inch inches", 0.0000254),
    ),
)
METRES = Unit("metres", {spelling: round(km * 1000, 6) for spelling, km in KM.scales.items()})
HOURS = Unit(
    "hours",
    scales(
        ("s sec secs second seconds", 1 / SECONDS_AN_HOUR),
        ("min mins minute minutes", 1 / 60),
        ("h hr hrs hour hours", 1),
        ("d day days", 24),
        ("week weeks", 7 * 24),
        ("month months", HOURS_A_YEAR / 12),
        ("y yr yrs year years", HOURS_A_YEAR),
    ),
)
SECONDS = Unit("seconds", {spelling: round(hours * SECONDS_AN_HOUR) for spelling, hours in HOURS.scales.items()})
MILLISECONDS = Unit(
    "ms",
    scales(
        ("ns", 1e-6),
        ("us µs μs usec microseconds", 0.001),
        ("ms msec millisecond milliseconds", 1),
        ("s sec secs second seconds", 1000),
    ),
)
YEARLY_HOURS = Unit("hours a year", HOURS.scales)
TIMES_A_YEAR = Unit("times a year", {})
YEARLY_PER_KM = Unit("times a year per km", {})
MONEY_PER_KM = Unit("money per km", {})
GIGABITS = Unit(
    "Gbit/s",
    {
        prefix + suffix: scale
        for prefix, scale in (("", 1e-9), ("k", 1e-6), ("m", 1e-3), ("g", 1), ("t", 1e3))
        for suffix in ("bps", "bit/s", "b/s", "bit", "bits", "b", "")
        if prefix or len(suffix) > 1
    },
)
DEGREES_NORTH = Unit("degrees", scales(("° n °n", 1), ("s °s", -1)))
DEGREES_EAST = Unit("degrees", scales(("° e °e", 1), ("w °w", -1)))
