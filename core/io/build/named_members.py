"""The links that risks list by lasting names, such as `Oslo-Rome (cost 5)`.

Such a name may give a value that is only filled in at the end, so these members are found in the finished network.
"""

from collections import defaultdict
from collections.abc import Sequence, Set
from dataclasses import replace

from core.data.network import Network
from core.io.draft import DraftRisk, Report
from core.io.scenario.link_names import LinkNames


def with_named_members(network: Network, risks: Sequence[DraftRisk], listing: Set[str], report: Report) -> Network:
    """The network with the links that these risks still list. `listing` names the risks that have listed any."""
    if not any(risk.links for risk in risks):
        return network
    names = LinkNames(without_risks(network, listing))
    found = defaultdict(list)
    for risk in risks:
        for word in risk.links:
            with report.collecting(risk.where):
                found[risk.name].append(names.singled_out(word).id)
    joined = (replace(risk, links=tuple(dict.fromkeys((*risk.links, *found[risk.name])))) for risk in network.risks)
    return Network(network.links, network.nodes, network.geographic, joined)


def without_risks(network: Network, names: Set[str]) -> Network:
    """The network in which a risk's links are named. A name cannot rest on the very membership that it declares."""
    links = (replace(link, risks=tuple(name for name in link.risks if name not in names)) for link in network.links)
    nodes = (replace(node, risks=()) for node in network.nodes)
    return Network(links, nodes, network.geographic, (risk for risk in network.risks if risk.name not in names))
