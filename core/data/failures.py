"""What a problem takes to fail, in words for the user."""

from core.data.network import Network
from core.data.problem import Problem, measure_of


def failing_sites(network: Network) -> set[str]:
    """The sites that can be down, by themselves or through a risk."""
    shared = {name for risk in network.risks if risk.unreliability for name in risk.sites}
    return shared | {node.name for node in network.nodes if node.unreliability}


def can_terminals_fail(network: Network, problem: Problem) -> bool:
    """Whether `terminal_failures` makes any difference."""
    failing = failing_sites(network)
    return not failing.isdisjoint(problem.terminals_in(network))


def failure_model(network: Network, problem: Problem) -> str:
    """One line on what is taken never to fail, and on what a terminal that is down means."""
    sound = len(network.nodes) - len(failing_sites(network))
    if sound == len(network.nodes):
        parts = ["sites never fail"]
    elif sound:
        parts = ["1 site never fails" if sound == 1 else f"{sound:,} sites never fail"]
    else:
        parts = ["every site can fail"]
    if not any(risk.unreliability for risk in network.risks):
        parts.append("no shared risks")
    if can_terminals_fail(network, problem):
        parts.append(f"a down terminal {'is excused' if problem.terminal_failures == 'excuse' else 'counts'}")
    return f"Assumed: {'; '.join(parts)}."


def constant_factor_note(network: Network, problem: Problem) -> str | None:
    """Where every site is a terminal whose failure counts, no design can do anything about failing sites."""
    if problem.terminal_failures != "count" or measure_of(problem).uses_demands or not failing_sites(network):
        return None
    if len(problem.terminals_in(network)) < len(network.nodes):
        return None
    return (
        "every site is a terminal and counts as a failure when it is down, which lowers every design's reliability "
        "alike; excuse it to see the sites whose loss splits the others (--terminal-failures excuse)"
    )
