"""A network and a problem in the form that the solver uses: numbered, in arrays, with exact units."""

from collections.abc import Iterable
from functools import cached_property
from operator import getitem

import numpy as np

from core.compiled.flow import Channels, channels_of
from core.compiled.jit import Flags, Ints
from core.compiled.records import LINK
from core.data.network import Link, Network
from core.data.problem import Problem
from core.model.assumptions import EVERYTHING
from core.model.units import Units

LinkSet = int  # Bit i stands for Model.links[i].
_FEW_LINKS = 512


class Model:
    """What can be bought, and what can fail. `core.criteria` holds what is asked of a design.

    `links` are those not forbidden, and `table` has a row for each, with its cost in the units of `costs`.
    `fixed` links are in every design. `assumptions` are those that hold for this network.
    """

    def __init__(self, network: Network, problem: Problem) -> None:
        self.network, self.problem = network, problem
        self.assumptions = EVERYTHING
        forbidden, required = set(problem.forbid), set(problem.require)
        self.links = tuple(link for link in network.links if link.id not in forbidden)
        number = {node.name: i for i, node in enumerate(network.nodes)}
        self.node_count = len(number)
        self.terminals = tuple(number[name] for name in problem.terminals or number)
        self.is_terminal: Flags = np.zeros(self.node_count, np.uint8)
        self.is_terminal[list(self.terminals)] = 1

        self.costs = Units([link.price for link in self.links])
        rows = [
            (number[link.source], number[link.target], link.reliability, link.unreliability, cost)
            for link, cost in zip(self.links, self.costs.values.tolist(), strict=True)
        ]
        self.table = np.array(rows, LINK)

        self.everything: LinkSet = (1 << len(self.links)) - 1
        self.fixed = self.from_flags(np.array([link.existing or link.id in required for link in self.links], bool))

    @cached_property
    def bandwidths(self) -> Units:
        return Units([link.bandwidth or 0 for link in self.links])

    @cached_property
    def channels(self) -> Channels:
        """The links with their bandwidths, for flows."""
        return channels_of(self.table, self.bandwidths.values)

    @cached_property
    def adjacency(self) -> tuple[Ints, Ints]:
        """`first` and `incident`: node v's links are incident[first[v] : first[v + 1]], cheapest first."""
        ends = np.concatenate([self.table["u"], self.table["v"]])
        order = np.lexsort((np.tile(self.table["down"], 2), np.tile(self.costs.values, 2), ends))
        first = np.searchsorted(ends[order], np.arange(self.node_count + 1))
        return first.astype(np.int32), (order % max(1, len(self.links))).astype(np.int32)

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
        """What the links cost together, in the units of `costs`."""
        if len(self.links) > _FEW_LINKS or not self.costs.whole:
            return self.costs.total(self.indices(links))
        return sum(map(getitem, self._costs_by_byte, links.to_bytes(len(self._costs_by_byte), "little")), 0.0)

    @cached_property
    def _costs_by_byte(self) -> list[list[float]]:
        """For each byte of a link set, the cost of each of its values. The DP asks for a great many costs."""
        bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
        costs = np.append(self.costs.values, np.zeros(-len(self.links) % 8))
        return (costs.reshape(-1, 8) @ bits.T).tolist()
