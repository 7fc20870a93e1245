"""What a bound, reduction, move or engine may take for granted.

Each declares its assumptions with `assumes`, and is switched off for a problem in which one of them fails.
So a gap in support makes a slow proof, and never a wrong one.
"""

from collections.abc import Callable
from enum import Flag, auto
from typing import TypeVar

Rule = TypeVar("Rule")


class Assumption(Flag):
    CONNECTS_TERMINALS = auto()  # Reliability is the chance that all terminals are connected.
    COMPILED_MEASURE = auto()  # A compiled evaluator gives the measure.
    COMPILED_BOUND = auto()  # One gives at least a lower bound on it.
    ALL_TERMINAL = auto()  # Every site is a terminal.
    WORST_DEMAND = auto()  # Reliability is that of the worst demand.
    INDEPENDENT_LINKS = auto()  # Only links fail, each on its own.
    COSTS_ADD_UP = auto()  # A design costs the sum of its links and sites.
    SAME_SITES = auto()  # Every design pays for the same sites.
    ANY_UNION = auto()  # Any links may be built together.
    TWO_CRITERIA = auto()  # Only cost and reliability are asked of a design.
    MONOTONE = auto()  # Another link makes no figure worse, except what is paid.
    ONLY_PATHS_MATTER = auto()  # A link on no path between terminals changes nothing, but adds to what is paid.


NOTHING = Assumption(0)
EVERYTHING = ~NOTHING
DECLARED: dict[object, Assumption] = {}


def assumes(*assumptions: Assumption) -> Callable[[Rule], Rule]:
    """Declare what a function or class relies on. It goes above `kernel`, `inner` or `inline`."""

    def declare(rule: Rule) -> Rule:
        DECLARED[rule] = Assumption(sum(assumption.value for assumption in assumptions))
        return rule

    return declare


def is_valid(rule: object, holding: Assumption) -> bool:
    """Whether all that the rule relies on holds. A rule that has declared nothing is an error."""
    return DECLARED[rule] in holding
