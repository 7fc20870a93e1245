"""A network and a problem in the form that the solvers use: numbered, in arrays, with exact units."""

import math
from collections.abc import Iterable, Sequence
from fractions import Fraction
from functools import cached_property, lru_cache

import numpy as np

from core.compiled.jit import Flags, Ints
from core.data.network import Link, Network
from core.data.problem import Problem
from core.data.quantities import as_written
from core.evaluators.exact.workspace import LINK

LinkSet = int  # Bit i stands for Instance.links[i].

TIE = 1e-12  # Figures that differ by less than this share count as equal: it is well above rounding error.
ROUNDING = 8e-15  # The share by which rounding may put a figure that sits on a limit beyond it.
ANY_LOSS = 1e300  # The limit on loss when there is no floor. A design must still connect its terminals.


@lru_cache(maxsize=4096)
def _ratio(amount: float) -> tuple[int, int]:
    return as_written(amount).as_integer_ratio()


class Units:
    """Amounts as whole multiples of their greatest common divisor, so that sums are exact and bounds round up.

    Amounts with too many digits for that stay as they are, and `whole` is False.
    """

    def __init__(self, amounts: Sequence[float]) -> None:
        ratios = {amount: _ratio(amount) for amount in set(amounts)}
        denominator = math.lcm(*{below for _, below in ratios.values()})
        scaled = {amount: above * (denominator // below) for amount, (above, below) in ratios.items()}
        divisor = math.gcd(*scaled.values()) or 1
        counts = [scaled[amount] // divisor for amount in amounts]
        self.whole = sum(counts) < 2**52
        self.unit = Fraction(divisor, denominator) if self.whole else Fraction(1)
        self.values = np.array(counts if self.whole else amounts, dtype=float)

    def amount(self, units: float) -> float:
        """Back in the user's terms."""
        return float(Fraction(units) * self.unit)

    def at_most(self, amount: float) -> float:
        """The most units that stay within `amount`; give a floor as its negative."""
        if not self.whole:
            return amount + abs(amount) * ROUNDING
        units = max(-(2**53), min(2**53, math.floor(Fraction(as_written(amount)) / self.unit)))
        return float(units + (self.amount(units + 1) == amount))


class Instance:
    """`links` are those not forbidden, and `table` has a row for each, with cost and bandwidth in their units."""

    def __init__(self, network: Network, problem: Problem) -> None:
        self.network, self.problem = network, problem
        forbidden, required = set(problem.forbid), set(problem.require)
        self.links = tuple(link for link in network.links if link.id not in forbidden)
        number = {node.name: i for i, node in enumerate(network.nodes)}
        self.node_count = len(number)
        self.terminals = tuple(number[name] for name in problem.terminals or number)
        self.terminal: Flags = np.zeros(self.node_count, np.uint8)
        self.terminal[list(self.terminals)] = 1

        self.costs = Units([link.price for link in self.links])
        self.bandwidths = Units([link.bandwidth or 0 for link in self.links])
        self.table = np.zeros(len(self.links), LINK)
        self.table["u"] = [number[link.source] for link in self.links]
        self.table["v"] = [number[link.target] for link in self.links]
        self.table["up"] = [link.reliability for link in self.links]
        self.table["down"] = [link.unreliability for link in self.links]
        self.table["cost"] = self.costs.values
        self.table["bandwidth"] = self.bandwidths.values

        self.everything: LinkSet = (1 << len(self.links)) - 1
        self.fixed = self.from_flags(np.array([link.existing or link.id in required for link in self.links], bool))

        self.max_cost = math.inf if problem.max_cost is None else self.costs.at_most(problem.max_cost)
        self.min_bandwidth = -self.bandwidths.at_most(-problem.min_bandwidth) if problem.min_bandwidth else 0.0
        self.max_loss = loss_limit(problem.min_reliability or 0)

    def flags(self, links: LinkSet) -> Flags:
        packed = np.frombuffer(links.to_bytes(len(self.links) // 8 + 1, "little"), np.uint8)
        return np.unpackbits(packed, count=len(self.links), bitorder="little")

    def indices(self, links: LinkSet) -> Ints:
        return self.flags(links).nonzero()[0].astype(np.int32)

    def from_flags(self, flags: Flags) -> LinkSet:
        return int.from_bytes(np.packbits(flags, bitorder="little").tobytes(), "little")

    def from_indices(self, indices: Iterable[int] | Ints) -> LinkSet:
        flags = np.zeros(len(self.links), np.uint8)
        flags[indices if isinstance(indices, np.ndarray) else list(indices)] = 1
        return self.from_flags(flags)

    def links_of(self, links: LinkSet) -> tuple[Link, ...]:
        return tuple(self.links[i] for i in self.indices(links).tolist())

    def cost(self, links: LinkSet) -> float:
        """In the units of `costs`."""
        return math.fsum(self.costs.values[self.indices(links)].tolist())

    @cached_property
    def adjacency(self) -> tuple[Ints, Ints]:
        """`first` and `incident`: node v's links are incident[first[v] : first[v + 1]], cheapest first."""
        ends = np.concatenate([self.table["u"], self.table["v"]])
        order = np.lexsort((np.tile(self.table["down"], 2), np.tile(self.costs.values, 2), ends))
        first = np.searchsorted(ends[order], np.arange(self.node_count + 1))
        return first.astype(np.int32), (order % max(1, len(self.links))).astype(np.int32)


def loss_limit(floor: float) -> float:
    """The greatest loss, -log R, that meets a reliability floor."""
    if floor in (0, 1):
        return 0.0 if floor else ANY_LOSS
    # Half of the floor's last bit lets a design meet its own reported reliability.
    loss = -math.log1p(floor - 1 - 2.0**-54) if floor > 0.5 else -math.log(floor)
    return loss * (1 + ROUNDING)
