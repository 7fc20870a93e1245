"""How a problem is solved."""

import math
from collections.abc import Iterator, Sequence
from dataclasses import dataclass

from core.data.arguments import list_of_names
from core.data.display import Brief
from core.data.errors import refuse, suggestion
from core.data.quantities import count_faults, range_faults

DEFAULT_TIME_LIMIT = 10.0
METHODS = ("auto", "dp", "search", "exact", "dp-delete")
EVALUATORS = ("exact", "sdp", "mc")
RANKS = ("index", "lagrange")
ORDER_NAMES = {
    "oc1": "cost-per-reliability",
    "oc2": "cost",
    "oc3": "reliability",
    "oc4": "cost-plus-risk",
    "oc5": "cost-times-risk",
    "oc6": "lagrange-risk",
    "oc7": "lagrange-bandwidth",
    "oc8": "lagrange-reliability",
    "oc9": "bandwidth",
    "oc10": "cost-per-bandwidth",
}
# "default" is the thesis's best for the problem, and "all" tries each.
ORDERS = ("default", *ORDER_NAMES, "random", "lexicographic", "all")
BANDWIDTH_ORDERS = ("oc7", "oc8", "oc9", "oc10")
_ORDER_ALIASES = {alias: order for order, name in ORDER_NAMES.items() for alias in (name, order[2:])}


def every_order(has_bandwidth: bool) -> list[str]:
    """What the order "all" stands for."""
    return [name for name in (*ORDER_NAMES, "lexicographic", "random") if has_bandwidth or name not in BANDWIDTH_ORDERS]


@dataclass(frozen=True, kw_only=True, repr=False)
class Settings(Brief):
    """The `[solver]` table. `order`, `patience`, `dp_version` and `rank` steer the thesis's DP, and `order` and
    `rank` the DP that deletes links.

    `start` holds the link ids of a design to begin from.
    """

    method: str = "auto"
    order: str = "default"
    evaluator: str = "exact"
    time_limit: float | None = None
    seed: int = 0
    threads: int | None = None
    max_evaluations: int | None = None
    patience: int = 10
    dp_version: int = 2
    rank: str = "index"
    samples: int = 20_000
    start: Sequence[str] = ()

    def __post_init__(self) -> None:
        for name in ("method", "order", "evaluator", "rank"):
            object.__setattr__(self, name, str(getattr(self, name)).strip().lower())
        object.__setattr__(self, "order", _ORDER_ALIASES.get(self.order, self.order))
        object.__setattr__(self, "start", list_of_names("start", self.start))
        refuse(self._faults())

    def _faults(self) -> Iterator[str]:
        orders = (*ORDERS, *ORDER_NAMES.values())
        for name, known in (("method", METHODS), ("order", orders), ("evaluator", EVALUATORS), ("rank", RANKS)):
            if (word := getattr(self, name)) not in known:
                yield f"{name} {word!r} is unknown{suggestion(word, known)}"
        if self.time_limit is not None:
            yield from range_faults("time_limit", self.time_limit)
        for name, least, most in (
            ("seed", 0, 2**63 - 1),
            ("threads", 1, 256),
            ("max_evaluations", 1, 2**63 - 1),
            ("patience", 1, 10**9),
            ("dp_version", 1, 2),
            ("samples", 100, 10**9),
        ):
            value = getattr(self, name)
            if value is None and name in ("threads", "max_evaluations"):
                continue
            yield from count_faults(name, value, least, most)

    @property
    def seconds(self) -> float:
        """The time limit in force. A work limit alone sets none, since a clock would make its answer vary."""
        if self.time_limit is not None:
            return self.time_limit
        return DEFAULT_TIME_LIMIT if self.max_evaluations is None else math.inf

    @property
    def is_dp(self) -> bool:
        """Whether the method is one of the two DPs alone."""
        return self.method in ("dp", "dp-delete")

    @property
    def builds_on_answers(self) -> bool:
        """Whether each run of a series starts from the last. A DP and a work limit promise their own answer."""
        return not self.is_dp and self.max_evaluations is None
