"""What an exported file cannot hold of a scenario, in words for the user."""

from core.data.problem import measure_of
from core.data.scenario import Scenario

# The formats that read back, but not as a scenario.
_NETWORKS = (".csv", ".json", ".graphml", ".geojson", ".kml", ".kmz")


def omissions(suffix: str, scenario: Scenario) -> list[str]:
    """A note for each thing that would give other figures if the file were read back."""
    network, rule, notes = scenario.network, scenario.problem.terminal_failures, []
    held = {
        "the sites' reliability": any(node.unreliability for node in network.nodes),
        "the sites' costs": bool(network.site_prices),
        "the risks' reliability": bool(network.risks),
        "the sites' risks": any(node.risks for node in network.nodes),
        "the sites' SLAs": any(node.min_reliability for node in network.nodes),
        "the sites' weights": any(node.weight is not None for node in network.nodes),
    }
    if suffix == ".csv" and (lost := [name for name, is_held in held.items() if is_held]):
        notes.append(f"CSV lists only links, and leaves out {', '.join(lost)}; .toml holds everything")
    if suffix in (".csv", ".json", ".graphml") and any(link.route for link in network.links):
        notes.append(
            "it leaves out the links' routes and which sites are junctions; .toml, .geojson and .kml hold them"
        )
    if suffix in _NETWORKS and rule != "count":
        notes.append(f"only .toml holds the problem; read this file with --terminal-failures {rule}")
    problem = scenario.problem
    asked = {"hubs": problem.hubs, "demands": problem.demands, "measure": measure_of(problem).uses_demands}
    if suffix in _NETWORKS and (lost := [name for name, is_set in asked.items() if is_set]):
        notes.append(f"only .toml holds the problem, and this file leaves out its {' and '.join(lost)}")
    return notes
