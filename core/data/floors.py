"""What is said of the floors of sites that a problem does not use."""

from core.data.network import Network
from core.data.problem import Problem


def unused_floors_note(network: Network, problem: Problem) -> str | None:
    used = set(problem.sites_with_floors(network))
    unused = [node.name for node in network.nodes if node.min_reliability and node.name not in used]
    if not unused:
        return None
    if not problem.hubs:
        return "the sites' SLAs are not used, as an SLA says how often a site must reach a hub (--hubs)"
    names = ", ".join(unused[:5]) + (f" and {len(unused) - 5:,} more" if len(unused) > 5 else "")
    return f"the SLA of {names} is not used, as only terminals have one, and a hub is none"
