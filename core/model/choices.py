"""Alternative links, of which a design has at most one."""

from collections import defaultdict
from collections.abc import Sequence

import numpy as np

from core.compiled.jit import Ints
from core.data.network import most_reliable_first
from core.data.parts import Link

LinkSet = int  # Bit i stands for Model.links[i].


class Choices:
    """`options` lists the links of each choice that has several, the most reliable first.

    A *standing* link is an existing one among them that cannot be cancelled. A design has it unless it has
    another of that choice.
    """

    def __init__(self, links: Sequence[Link]) -> None:
        by_name = defaultdict(list)
        for place, link in enumerate(links):
            if link.choice is not None:
                by_name[link.choice].append(place)
        several = (places for places in by_name.values() if len(places) > 1)
        self.options = [sorted(places, key=lambda place: most_reliable_first(links[place])) for places in several]
        self._sets = [sum(1 << place for place in places) for places in self.options]
        self.links: LinkSet = sum(self._sets)
        self.standing: LinkSet = sum(
            1 << place for places in self.options for place in places if links[place].must_stay
        )
        self._link_count = len(links)

    def __bool__(self) -> bool:
        return bool(self.options)

    def allow(self, links: LinkSet) -> bool:
        return all((links & choice).bit_count() <= 1 for choice in self._sets)

    def rivals(self, links: LinkSet) -> LinkSet:
        """The other links of these links' choices."""
        return sum(choice for choice in self._sets if choice & links) & ~links

    def completed(self, links: LinkSet) -> LinkSet:
        """The links with exactly those standing links that none of the others replaces."""
        built = links & ~self.standing
        return built | (self.standing & ~self.rivals(built))

    def most_reliable(self, links: LinkSet) -> LinkSet:
        """A design of these links, which keeps the most reliable where they have several of a choice."""
        kept = links & ~self.links
        for places in self.options:
            kept |= next((1 << place for place in places if links >> place & 1), 0)
        return self.completed(kept)

    def joined(self, links: LinkSet, added: LinkSet) -> LinkSet:
        """A design of both, in which added links replace their rivals."""
        if not self.options:
            return links | added
        return self.most_reliable((links & ~self.rivals(added)) | added)

    def next_options(self) -> Ints:
        """For each link the next of its choice, in a ring. Empty if there are no choices."""
        following = np.arange(self._link_count if self.options else 0, dtype=np.int32)
        for places in self.options:
            following[places] = np.roll(places, -1)
        return following
