"""Whose connection a problem is about, and what its reliability and downtime then mean."""

from core import Design, Network, Problem
from ntdtui.render.text import count, listed, safe


def between(problem: Problem) -> str:
    if problem.hubs:
        hubs = f"hub {safe(problem.hubs[0])}" if len(problem.hubs) == 1 else f"any hub ({listed(problem.hubs)})"
        return f"from {listed(problem.terminals) or 'all sites'} to {hubs}"
    if problem.demands:
        return f"for {count(len(problem.demands), 'demand')}"
    if len(problem.terminals) == 2:
        return "between " + " and ".join(map(safe, problem.terminals))
    return f"among {listed(problem.terminals) or 'all sites'}"


def meaning(problem: Problem) -> str | None:
    """A sentence on reliability and downtime, unless they are simply those of the terminals' connection."""
    one = "site" if problem.hubs else "demand" if problem.demands else "pair of terminals"
    if problem.measure == "worst":
        return f"Reliability and downtime are those of the worst {one}."
    if problem.measure == "traffic":
        weight = "weight" if problem.hubs else "traffic" if problem.demands else "weights"
        return f"Downtime is the mean customer's: each {one} counts by its {weight}."
    if problem.hubs:
        return "Downtime is the time in which any terminal is without a hub."
    return "Downtime is the time in which the terminals are not all connected." if problem.demands else None


def downtime_name(problem: Problem) -> str:
    return {"traffic": "Mean downtime", "worst": "Worst downtime"}.get(problem.measure, "Downtime")


def marked_terminals(network: Network, problem: Problem) -> tuple[str, ...]:
    """The terminals that a map marks: none where every site is one without being named."""
    terminals = problem.terminals_in(network)
    return terminals if problem.terminals or len(terminals) + len(problem.hubs) < len(network.nodes) else ()


def connects(network: Network, problem: Problem, design: Design) -> bool:
    """Whether the links that can work join the terminals, or each of them to a hub."""
    import networkx as nx

    terminals = problem.terminals_in(network)
    graph = nx.Graph((link.source, link.target) for link in design.links if link.reliability > 0)
    graph.add_nodes_from(terminals)
    nx.add_path(graph, problem.hubs)
    return nx.node_connected_component(graph, (*problem.hubs, *terminals)[0]).issuperset(terminals)


def is_partial(network: Network, problem: Problem, design: Design) -> bool:
    """Whether it serves some demands, and so has a reliability, though it leaves a terminal out."""
    return problem.measure != "connected" and design.reliability > 0 and not connects(network, problem, design)
