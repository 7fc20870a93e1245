"""Links by ids, which hold for one reading of a file, and by names, which outlast it."""

from collections.abc import Collection, Iterable
from dataclasses import dataclass

from core import Network
from core.io.scenario.link_names import lasting_names, links_named, same_links


@dataclass(frozen=True, eq=False)
class Naming:
    """The `network` of one reading, and the same as it is `listed`, before any link is taken out or repriced.

    Names refer to the latter, as they do in flags and scenarios.
    """

    network: Network
    listed: Network

    def names(self, ids: Iterable[str]) -> tuple[str, ...]:
        return tuple(lasting_names(self.listed, ids))

    def ids_for(self, words: Collection[str], earlier: "Naming | None") -> dict[str, str]:
        """The id here for each id of an earlier reading or, without one, each name. Links that are gone have none."""
        found = same_links(earlier.listed, words, self.listed) if earlier else links_named(self.listed, words)
        present = {link.id for link in self.network.links}
        return {word: id for word, id in found.items() if id in present}


def completed(network: Network, ids: Collection[str]) -> frozenset[str]:
    """The design with these links. An existing link that must stay is in it whenever no other of its choice is."""
    chosen = [link for link in network.links if link.id in ids and not link.must_stay]
    taken = {link.choice for link in chosen} - {None}
    kept = (link for link in network.links if link.must_stay and link.choice not in taken)
    return frozenset(link.id for link in (*chosen, *kept))
