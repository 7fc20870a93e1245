"""Links that are alternatives to each other: which a design replaces, and which it takes."""

from collections.abc import Collection

from core import Design, Link, Network
from ntdtui.render.text import listed


def replacements(network: Network, ids: Collection[str]) -> dict[str, Link]:
    """For each of these links that replaces an existing one, that link, by the id of the new one."""
    built = {link.choice: link for link in network.links if link.existing and link.choice is not None}
    options = (link for link in network.links if link.choice in built and not link.existing)
    return {link.id: built[link.choice] for link in options if link.choice is not None and link.id in ids}


def is_fullest(network: Network, design: Design) -> bool:
    return set(design.link_ids) == {link.id for link in network.fullest}


def options_taken(network: Network, design: Design, most: int | None = 6) -> str | None:
    """A sentence on what "the whole network" means where it cannot be all links."""
    if len(design.links) == len(network.links) or not is_fullest(network, design):
        return None
    taken = [f"{link.id} for {link.choice}" for link in design.links if link.choice is not None]
    return f"It takes the most reliable link of each choice: {listed(taken, most or len(taken))}."
