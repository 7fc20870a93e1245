"""What fails besides links. A *hazard* is a site's own failure or a shared risk.

Where a terminal that is down counts as a failure, the hazards that strike a terminal are *vital*: no design works
unless all of them are up. They are independent of the rest, so they add the same loss to every design. The solver
takes them as up, and that loss is added only to what the user sees.
"""

import math
from collections.abc import Sequence
from typing import Annotated, Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from core.compiled.jit import Ints, array_of, record
from core.compiled.records import Links, f8, i4
from core.data.parts import Link, Node, Risk
from core.model.loss import loss_from

CHANCE = record(up=f8, down=f8)
Chances = Annotated[NDArray[Any], array_of(CHANCE)]


class HazardTable(NamedTuple):
    """The hazards of site v are listed[first[v] : first[v + 1]]. The risks of each link follow, after the last site.

    `share` is the least chance that any two terminals are both up.
    """

    chances: Chances
    first: Ints
    listed: Ints
    share: float


class Hazards:
    """The hazards of a network. `parts` are those that are not vital, by their numbers.

    `of_sites` and `of_links` list the numbers for each site and link, and are empty if there are no parts.
    """

    def __init__(
        self,
        nodes: Sequence[Node],
        links: Sequence[Link],
        shared: Sequence[Risk],
        terminals: Sequence[int],
        counted: Sequence[int],
    ) -> None:
        """`counted` are the terminals whose own failure counts."""
        sites = {node.name: node for node in nodes if node.reliability is not None and node.unreliability}
        risks = {risk.name: risk for risk in shared if risk.unreliability}
        self._site_count = len(nodes)
        self.vital = _take_vital([nodes[terminal] for terminal in counted], sites, risks) if sites or risks else []
        self.vital_loss = math.fsum(loss_from(part.reliability or 0, part.unreliability) for part in self.vital)

        self.parts: list[Node | Risk] = [*sites.values(), *risks.values()]
        site_numbers = {name: [number] for number, name in enumerate(sites)}
        risk_numbers = {name: number for number, name in enumerate(risks, len(sites))}

        def numbers_of(names: Sequence[str]) -> list[int]:
            return [risk_numbers[name] for name in names if name in risk_numbers]

        self.of_sites = [site_numbers.get(node.name, []) + numbers_of(node.risks) for node in nodes if self.parts]
        self.of_links = [numbers_of(link.risks) for link in links] if self.parts else []
        self.table = (
            self._table(terminals)
            if self.parts
            else NO_HAZARDS._replace(first=np.zeros(len(nodes) + len(links) + 1, i4))
        )
        self.strike_terminals = bool(self.parts) and any(self.of_sites[terminal] for terminal in terminals)

    def __bool__(self) -> bool:
        return len(self.table.listed) > 0

    def of_site(self, site: int) -> list[int]:
        return self.of_sites[site] if self.parts else []

    def of_ends(self, source: int, target: int) -> list[int]:
        """Those that take down either site, each once."""
        return list({*self.of_site(source), *self.of_site(target)})

    def strikes(self, links: Links) -> tuple[NDArray[np.uint8], NDArray[np.uint8]]:
        """Tables with a row for each hazard: the sites that it takes down, and the links, also by way of their ends."""
        struck_sites = np.zeros((len(self.parts), self._site_count), np.uint8)
        struck_links = np.zeros((len(self.parts), len(links)), np.uint8)
        for site, hazards in enumerate(self.of_sites):
            struck_sites[hazards, site] = 1
        for link, hazards in enumerate(self.of_links):
            struck_links[hazards, link] = 1
        return struck_sites, struck_links | struck_sites[:, links["u"]] | struck_sites[:, links["v"]]

    def _table(self, terminals: Sequence[int]) -> HazardTable:
        chances = np.array([(part.reliability, part.unreliability) for part in self.parts], CHANCE)
        lists = self.of_sites + self.of_links
        ups = sorted(float(chances["up"][self.of_sites[terminal]].prod()) for terminal in terminals)
        return HazardTable(
            chances=chances,
            first=np.cumsum([0, *map(len, lists)], dtype=i4),
            listed=np.array([hazard for hazards in lists for hazard in hazards], i4),
            share=ups[0] * ups[1],
        )


def _take_vital(terminals: Sequence[Node], sites: dict[str, Node], risks: dict[str, Risk]) -> list[Node | Risk]:
    """Remove the hazards that strike these terminals from `sites` and `risks`, and return them."""
    vital: list[Node | Risk] = []
    for node in terminals:
        if node.name in sites:
            vital.append(sites.pop(node.name))
        vital += [risks.pop(name) for name in node.risks if name in risks]
    return vital


NO_HAZARDS = HazardTable(np.empty(0, CHANCE), np.empty(0, i4), np.empty(0, i4), 1.0)
