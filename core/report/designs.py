"""Facts about a design's links: what is new, what it replaces, which sites it opens, and whom it connects."""

from collections.abc import Collection

from core.data.network import Network
from core.data.parts import Link, Risk
from core.data.problem import Axis, Problem, measure_of
from core.data.result import Design
from core.data.scenario import Scenario
from core.io.names import is_junction_name


def new_links(design: Design) -> tuple[Link, ...]:
    return tuple(link for link in design.links if not link.existing)


def replacements(network: Network, ids: Collection[str]) -> dict[str, Link]:
    """For each of these links that replaces an existing one, that link, by the id of the new one."""
    built = {link.choice: link for link in network.links if link.existing and link.choice is not None}
    options = (link for link in network.links if link.choice in built and not link.existing)
    return {link.id: built[link.choice] for link in options if link.choice is not None and link.id in ids}


def shared_trenches(network: Network, ids: Collection[str]) -> list[Risk]:
    """The trenches that two or more of these links run in."""
    return [risk for risk in network.risks if risk.length and sum(id in ids for id in risk.links) > 1]


def cancellations(network: Network, ids: Collection[str]) -> tuple[Link, ...]:
    """The existing links that the design with these links gives up, and does not replace."""
    if not (leases := [link for link in network.links if link.existing and link.cancellable]) or not ids:
        return ()
    kept = {*ids, *(link.id for link in replacements(network, ids).values())}
    return tuple(link for link in leases if link.id not in kept)


def exactly(network: Network, ids: Collection[str]) -> Design:
    """A design to evaluate, without figures. Given as bare ids, its links would have every lease put back."""
    return Design(network.select(ids), cost=0, reliability=0, unreliability=1)


def is_fullest(network: Network, design: Design) -> bool:
    return set(design.link_ids) == {link.id for link in network.fullest}


def paid_sites(network: Network, ids: Collection[str]) -> dict[str, float]:
    """The price of each site that these links open, for a design whose figures may not be known yet."""
    if not (prices := network.site_prices):
        return {}
    touched = {end for link in network.links if link.id in ids for end in (link.source, link.target)}
    return {name: price for name, price in prices.items() if name in touched}


def junctions(network: Network, problem: Problem) -> set[str]:
    """Where routes meet away from any site. A drawing shows that by its lines, and needs no mark or name there."""
    if not any(link.route for link in network.links):
        return set()
    served = {*problem.terminals_in(network), *problem.hubs}
    return {node.name for node in network.nodes if node.name not in served and is_junction_name(node.name)}


def marked_terminals(network: Network, problem: Problem) -> tuple[str, ...]:
    """The terminals that a map marks: none where every site is one without being named, or all but the junctions."""
    terminals = problem.terminals_in(network)
    if (others := junctions(network, problem)) and len({*terminals, *problem.hubs, *others}) == len(network.nodes):
        return ()
    return terminals if problem.terminals or len(terminals) + len(problem.hubs) < len(network.nodes) else ()


def is_split(scenario: Scenario, design: Design) -> bool:
    """Whether the terminals are never connected. A reliability of 0 may also be one too small for a float."""
    return design.reliability == 0 and not _connects(scenario, design)


def is_partial(scenario: Scenario, design: Design) -> bool:
    """Whether it serves some demands, and so has a reliability, though it leaves a terminal out."""
    return measure_of(scenario.problem).uses_demands and design.reliability > 0 and not _connects(scenario, design)


def _connects(scenario: Scenario, design: Design) -> bool:
    """Whether the links that can work join the terminals, or each of them to a hub."""
    import networkx as nx

    hubs, terminals = scenario.problem.hubs, scenario.problem.terminals_in(scenario.network)
    graph = nx.Graph((link.source, link.target) for link in design.links if link.reliability > 0)
    graph.add_nodes_from(terminals)
    nx.add_path(graph, hubs)
    return nx.node_connected_component(graph, (*hubs, *terminals)[0]).issuperset(terminals)


def shortfall(axis: Axis, design: Design) -> float:
    """One figure of a design, such that less is better."""
    if axis == "reliability":
        return design.unreliability
    if axis == "total_cost":
        return design.total_cost or 0.0
    return design.cost if axis == "cost" else -(design.bandwidth or 0.0)
