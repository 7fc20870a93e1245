"""A network and a problem in the form that the solver uses: numbered, in arrays, with exact units."""

from collections.abc import Iterable, Mapping, Sequence
from copy import copy
from functools import cached_property
from operator import getitem

import numpy as np
from numpy.typing import NDArray

from core.compiled.flow import Channels, channels_of
from core.compiled.jit import Flags, Floats, Ints
from core.compiled.records import LINK, Links
from core.data.money import uses_money
from core.data.network import Network
from core.data.parts import Link, Node
from core.data.problem import Problem, measure_of
from core.measures.measure import Formula
from core.model.assumptions import EVERYTHING, Assumption
from core.model.choices import Choices
from core.model.choices import LinkSet as LinkSet
from core.model.demands import Demands
from core.model.hazards import Hazards
from core.model.rents import costs_and_origin, counts_rents
from core.model.units import Units

_FEW_LINKS = 512  # Up to here, costs are added quickest from a table for each byte of a link set.


class Model:
    """What can be bought, and what can fail. `core.criteria` holds what is asked of a design.

    `links` are those that a design may have, and `table` has a row for each, with its cost in the units of `costs`.
    `fixed` links are in every design. Every design pays `base_cost` for the terminals and the ends of fixed links,
    and `site_costs` for the other sites that it touches. `assumptions` are those that hold for this network.
    If it `has_rents`, an existing link may cost something too: see `rents.py`.

    Hubs are joined to a further site, the `root`, by `virtual` links that cost nothing and never fail. `terminals`
    then holds the `served` ones that the problem means, the hubs, which are excused when they are down, and the root.
    """

    def __init__(self, network: Network, problem: Problem) -> None:
        self.network, self.problem = network, problem
        root, hub_links = _any_hub(network, problem.hubs)
        allowed = _allowed_links(network, problem)
        self.sites, self.links = (*network.nodes, *root), (*allowed, *hub_links)
        self.choices = Choices(self.links)
        number = {site.name: i for i, site in enumerate(self.sites)}
        self.node_count, self.real_count = len(number), len(allowed)
        self.served = tuple(map(number.__getitem__, problem.terminals_in(network)))
        self.hubs, self.root = tuple(number[name] for name in problem.hubs), number[root[0].name] if root else None
        self.terminals = (*self.served, *self.hubs, *(number[site.name] for site in root))
        self.is_terminal: Flags = np.zeros(self.node_count, np.uint8)
        self.is_terminal[list(self.terminals)] = 1
        self.measure = measure_of(problem)
        counted = self.served if problem.terminal_failures == "count" and not self.measure.uses_demands else ()
        self.hazards = Hazards(self.sites, self.links, network.risks, self.terminals, counted)

        prices = network.site_prices
        self._has_site_prices = bool(prices)
        self.uses_money, self.has_rents = uses_money(network, problem), counts_rents(network, problem)
        site_prices = [prices.get(name, 0) for name in number if prices]
        if self.has_rents:
            link_costs, origin = costs_and_origin(network, problem, self.links, self.choices)
            self.costs = Units(link_costs, site_prices, origin)
        else:
            self.costs = Units([link.price for link in self.links], site_prices)
        self.table = _table_of(self.links, number, self.costs.values)

        self.everything: LinkSet = (1 << len(self.links)) - 1
        required = set(problem.require)
        is_given = np.array([link.must_stay or link.id in required for link in self.links], bool)
        self.virtual: LinkSet = self.everything >> self.real_count << self.real_count
        self.fixed = (self.from_flags(is_given) & ~self.choices.standing) | self.virtual
        self.base_cost, self.site_costs = self._split_site_costs()

        self.has_floors = any(demand.min_reliability for demand in problem.demands) or bool(
            self.hubs and any(self.sites[site].min_reliability for site in self.served)
        )
        self.assumptions = EVERYTHING
        for assumption, fails in (
            (Assumption.CONNECTS_TERMINALS, self.measure.uses_demands),
            (Assumption.COMPILED_MEASURE, self.measure.formula is None or self.measure.counts_congestion),
            (Assumption.COMPILED_BOUND, self.measure.formula is None),
            (Assumption.ALL_TERMINAL, len(self.terminals) < self.node_count),
            (Assumption.WORST_DEMAND, self.measure.formula is not Formula.WORST),
            (Assumption.INDEPENDENT_LINKS, bool(self.hazards)),
            (Assumption.SAME_SITES, len(self.site_costs) > 0),
            (Assumption.ANY_UNION, bool(self.choices)),
            # A link that leads nowhere still saves money if it replaces a dearer one.
            (Assumption.ONLY_PATHS_MATTER, self.costs.values[self.indices(self.choices.standing)].any()),
        ):
            if fails:
                self.assumptions &= ~assumption

    def with_every_demand_within(self, most_loss: float, problem: Problem) -> "Model":
        """The model for another objective or budget, in which no demand may lose more than this."""
        model, demands = copy(self), copy(self.demands)
        demands.most_losses = np.minimum(demands.most_losses, most_loss)
        model.problem, model.demands, model.has_floors = problem, demands, True
        return model

    def _split_site_costs(self) -> tuple[float, Floats]:
        """What every design pays, and each site's cost beyond that. Those are empty if all of them are 0."""
        if not self._has_site_prices:
            return 0.0, np.empty(0)
        is_paid = self._paid_by(0)
        others = np.where(is_paid, 0, self.costs.extra_values)
        return self.costs.total(self.indices(0), np.flatnonzero(is_paid)), others if others.any() else np.empty(0)

    def _paid_by(self, links: LinkSet) -> Flags:
        """The sites of any design with these links."""
        is_paid = self.touched(self.indices(links | self.fixed))
        is_paid[list(self.served)] = True
        return is_paid

    @cached_property
    def demands(self) -> Demands:
        return Demands(self.problem, self.sites, self.served, self.root)

    @cached_property
    def all_hazards(self) -> Hazards:
        """The hazards with the vital ones, for whatever looks at single demands."""
        if not self.hazards.vital:
            return self.hazards
        return Hazards(self.sites, self.links, self.network.risks, self.terminals, ())

    @cached_property
    def can_work(self) -> NDArray[np.bool_]:
        """For each link, whether it ever works. One that does not counts for no limit on service.

        A terminal that is never up is left to `terminal_failures`.
        """
        hazards, works = self.all_hazards, self.table["up"] > 0
        if not hazards.table.chances["up"].all():
            sites, links = hazards.strikes(self.table)
            is_dead = (hazards.table.chances["up"] == 0) & ~sites[:, list(self.served)].any(axis=1)
            works &= ~links[is_dead].any(axis=0)
        return works

    @cached_property
    def share(self) -> float:
        """A design's unreliability is at least this share of the chance that some cut fails. See `relaxation.py`."""
        of_measure = self.demands.least_share_cut(self.served, self.root) if self.measure.uses_demands else 1.0
        return self.hazards.table.share * of_measure

    @cached_property
    def least(self) -> LinkSet:
        """The design in which nothing is chosen: the fixed links and the standing ones. It has no other lease."""
        return self.fixed | self.choices.standing

    @cached_property
    def fullest(self) -> LinkSet:
        """The design of all links, with the most reliable of each choice."""
        return self.choices.most_reliable(self.everything)

    @cached_property
    def widest(self) -> LinkSet:
        """The design of all links, with the widest of each choice."""
        widths = self.bandwidths.values * self.can_work
        options = [max(options, key=widths.__getitem__) for options in self.choices.options]
        return self.everything & ~self.choices.links | self.from_indices(options)

    @cached_property
    def spread_costs(self) -> Floats:
        """Each link's cost with half of what its ends may add. Along a path, these add up to what it costs."""
        if not len(self.site_costs):
            return self.costs.values
        return self.costs.values + (self.site_costs[self.table["u"]] + self.site_costs[self.table["v"]]) / 2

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
        """The links of a set, without the virtual ones."""
        return tuple(map(self.links.__getitem__, self.indices(links & ~self.virtual).tolist()))

    def hazards_on(self, link: int) -> frozenset[int]:
        """The hazards that take a link down: its risks, and the hazards of its ends."""
        if not self.hazards:
            return frozenset()
        u, v, *_ = self.table[link].item()
        return frozenset([*self.hazards.of_links[link], *self.hazards.of_sites[u], *self.hazards.of_sites[v]])

    def touched(self, picked: Ints) -> Flags:
        """For each site, whether one of the picked links ends there."""
        is_touched, picked = np.zeros(self.node_count, bool), picked[picked < self.real_count]
        is_touched[self.table["u"][picked]] = is_touched[self.table["v"][picked]] = True
        return is_touched

    def paid_sites(self, picked: Ints) -> Ints | None:
        """The sites that the picked links must pay for, or None if no site has a price."""
        return np.flatnonzero(self.touched(picked) & (self.costs.extra_values > 0)) if self._has_site_prices else None

    def cost(self, links: LinkSet) -> float:
        """What the links and their sites cost, with `base_cost`, in the units of `costs`."""
        if self._has_site_prices and (len(self.site_costs) or not self.costs.whole):
            return self.costs.total(self.indices(links), np.flatnonzero(self._paid_by(links)))
        if len(self.links) > _FEW_LINKS or not self.costs.whole:
            return self.base_cost + self.costs.total(self.indices(links))
        by_byte = self._costs_by_byte
        return sum(map(getitem, by_byte, links.to_bytes(len(by_byte), "little")), self.base_cost)

    @cached_property
    def _costs_by_byte(self) -> list[list[float]]:
        """For each byte of a link set, the cost of each of its values. The DP asks for a great many costs."""
        bits = np.unpackbits(np.arange(256, dtype=np.uint8)[:, None], axis=1, bitorder="little")
        costs = np.append(self.costs.values, np.zeros(-len(self.links) % 8))
        return (costs.reshape(-1, 8) @ bits.T).tolist()


def _table_of(links: Sequence[Link], number: Mapping[str, int], costs: Floats) -> Links:
    table = np.empty(len(links), LINK)
    table["u"], table["v"] = [number[link.source] for link in links], [number[link.target] for link in links]
    table["up"], table["down"] = [link.reliability for link in links], [link.unreliability for link in links]
    table["cost"] = costs
    return table


def _any_hub(network: Network, hubs: Sequence[str]) -> tuple[list[Node], list[Link]]:
    """The root and its virtual links, if there are hubs. No user's link has an empty id."""
    name = "any hub"
    while hubs and any(node.name == name for node in network.nodes):
        name += " "
    return [Node(name)] if hubs else [], [Link(hub, name, 0, 1, bandwidth=0, delay=0) for hub in hubs]


def _allowed_links(network: Network, problem: Problem) -> tuple[Link, ...]:
    """The links that are neither forbidden, nor alternatives to a required one."""
    if not (problem.forbid or problem.require):
        return network.links
    forbidden, required = set(problem.forbid), set(problem.require)
    decided = {link.choice for link in network.links if link.choice is not None and link.id in required}
    return tuple(
        link
        for link in network.links
        if link.id not in forbidden and (link.choice not in decided or link.id in required)
    )
