"""What a problem takes to fail, in words for the user."""

from core.data.network import Network
from core.data.problem import Problem


def constant_factor_note(network: Network, problem: Problem) -> str | None:
    """Where every site is a terminal whose failure counts, no design can do anything about failing sites."""
    if problem.terminal_failures != "count" or 0 < len(problem.terminals) < len(network.nodes):
        return None
    if not any(node.unreliability for node in network.nodes) and not any(risk.sites for risk in network.risks):
        return None
    return (
        "every site is a terminal and counts as a failure when it is down, which lowers every design's reliability "
        'alike; set terminal_failures = "excuse" to see the sites whose loss splits the others'
    )
