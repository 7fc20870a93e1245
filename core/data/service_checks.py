"""Whether a problem's demands and its limits on their service fit a network, and the sizes that ntd can take."""

import math
from collections.abc import Iterator
from typing import TYPE_CHECKING

from core.data.network import Network
from core.measures import MEASURES

if TYPE_CHECKING:
    from core.data.problem import Problem

MOST_DEMANDS = 500_000  # All pairs of a thousand sites.
MOST_OUTAGES = 5_000_000  # Sets of failures to survive.
MOST_FLOWS = 1_000_000  # Links times the sites at which the throughput's demands end.


def service_misfits(problem: "Problem", network: Network) -> Iterator[str]:
    terminals, forbidden = problem.terminals_in(network), set(problem.forbid)
    links = [link for link in network.links if link.id not in forbidden]
    if not terminals:
        yield "hubs names every site; leave some to serve"
    known = set(terminals)
    for demand in problem.demands if problem.terminals else ():
        if outside := [end for end in (demand.source, demand.target) if end not in known]:
            yield f"demands: {outside[0]!r} is no terminal; add it to terminals, or leave those out"
            break
    if problem.uses_demands or problem.demands:
        yield from _demand_misfits(problem, network, terminals)
    if problem.uses_delay and (bare := [link.id for link in links if link.latency is None]):
        yield f"{len(bare)} links have no delay and no length, the first is {bare[0]!r}; add either"
    if problem.routes_traffic:
        if bare := [link.id for link in links if link.bandwidth is None]:
            yield f"{len(bare)} links have no bandwidth, the first is {bare[0]!r}; add it or set default_bandwidth"
        if (
            not problem.hubs
            and (flows := len(links) * min(len(terminals), len(problem.demands) or math.inf)) > MOST_FLOWS
        ):
            key = "min_throughput" if problem.min_throughput else f"the measure {problem.measure!r}"
            yield f"{key} needs {flows:,} flows, one for each link and terminal; the most is {MOST_FLOWS:,}"
    if problem.survive:
        parts = sum(bool(part.unreliability) for kind in (links, network.nodes, network.risks) for part in kind)
        if (outages := math.comb(parts, problem.survive)) > MOST_OUTAGES:
            yield (
                f"survive = {problem.survive} among {parts:,} parts that can fail means {outages:,} cases; "
                f"the most is {MOST_OUTAGES:,}, so lower it"
            )


def _demand_misfits(problem: "Problem", network: Network, terminals: tuple[str, ...]) -> Iterator[str]:
    count = len(problem.demands) or (len(terminals) if problem.hubs else math.comb(len(terminals), 2))
    if count > MOST_DEMANDS:
        yield f"there are {count:,} demands, and the most is {MOST_DEMANDS:,}; name hubs, demands or fewer terminals"
    weightless = {node.name for node in network.nodes if node.weight == 0}
    weighty = sum(name not in weightless for name in terminals)
    has_traffic = any(d.traffic for d in problem.demands) if problem.demands else weighty >= (1 if problem.hubs else 2)
    if terminals and not has_traffic and (MEASURES[problem.measure].uses_traffic or problem.min_throughput):
        yield "no demand has any traffic; give some demand traffic, or the sites weights above 0"
