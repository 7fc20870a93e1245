"""How often parts fail, from the share of the time that they are down and the hours that a repair takes."""

from collections.abc import Callable, Iterator
from dataclasses import replace
from itertools import chain
from typing import TypeVar

from core.data.network import Network
from core.data.parts import Link, Node, Risk
from core.data.units import HOURS_A_YEAR

REPAIR_HOURS = 12.0  # For a part without an `mttr`.
Part = Link | Node | Risk
_Part = TypeVar("_Part", Link, Node, Risk)


def parts_of(network: Network) -> Iterator[Part]:
    return chain(network.links, network.nodes, network.risks)


def has_repair_times(network: Network) -> bool:
    return any(part.mttr for part in parts_of(network))


def without_repair_times(network: Network) -> Network:
    """For searches whose designs need not say how often their outages come."""
    if not has_repair_times(network):
        return network
    links = [replace(link, mttr=None) for link in network.links]
    nodes = [replace(node, mttr=None) for node in network.nodes]
    risks = [replace(risk, mttr=None) for risk in network.risks]
    return Network(links, nodes, network.geographic, risks)


def failures_a_year(part: Part) -> float:
    """A part that never works never fails either."""
    return HOURS_A_YEAR * part.unreliability / (part.mttr or REPAIR_HOURS) if part.reliability else 0.0


def with_more_failure(network: Network, rise: Callable[[Part], float]) -> Network:
    """The network with so much added to each part's chance of being down."""

    def changed(part: _Part) -> _Part:
        if not (step := rise(part)):
            return part
        up, down = (part.reliability or 0.0) - step, part.unreliability + step
        # The smaller chance has more digits.
        up, down = (1 - down, down) if down < up else (up, 1 - up)
        return replace(part, reliability=up, failure=down)

    links, nodes, risks = map(changed, network.links), map(changed, network.nodes), map(changed, network.risks)
    return Network(links, nodes, network.geographic, risks)
