"""How a plan fares if the failure rates are not quite those that were given."""

from collections.abc import Mapping
from dataclasses import dataclass, field

from core.data.display import Brief
from core.data.parts import Link

ALMOST_ALWAYS = 0.9  # The share of the draws from which a choice is no close call.


@dataclass(frozen=True, repr=False)
class Tickets(Brief):
    """What outage tickets tell. `shapes` has, by its id, the shape of the gamma distribution of each link's rate."""

    count: int
    shapes: Mapping[str, float] = field(hash=False)


@dataclass(frozen=True, repr=False)
class Draw(Brief):
    """Under one set of rates: the plan's `unreliability`, whether it `meets_limits`, and the best design found.

    If none was found, the best's figures are None. `is_proven` says that the search was finished.
    """

    unreliability: float
    meets_limits: bool
    best_unreliability: float | None
    best_cost: float | None
    best_link_ids: tuple[str, ...] | None
    is_proven: bool
    estimated: bool = False


@dataclass(frozen=True, repr=False)
class LinkChoice(Brief):
    """The `share` of the draws with a design in which that design has the link."""

    link: Link
    in_plan: bool
    share: float

    @property
    def is_close_call(self) -> bool:
        return (self.share if self.in_plan else round(1 - self.share, 12)) < ALMOST_ALWAYS


@dataclass(frozen=True, repr=False)
class Sensitivity(Brief):
    """The problem solved again under other rates: each off by up to the `factor`, or with None as the tickets allow.

    `choices` has the links that the plan or any draw chose, the likeliest first.
    """

    factor: float | None
    seed: int
    draws: tuple[Draw, ...]
    choices: tuple[LinkChoice, ...]
    link_ids: tuple[str, ...]  # Of the plan.
