"""What the map is to show."""

from collections.abc import Mapping
from dataclasses import dataclass, field
from string import ascii_lowercase, ascii_uppercase

from ntdtui.tui.session import Session

_TAGS = ascii_uppercase + ascii_lowercase
_FEWEST_SITES_TAGGED = 20  # On a smaller map the names of its ends say which link is which.


@dataclass(frozen=True)
class Scene:
    """The ids of the links to draw as chosen, as selected, and as gone since the pinned design; and selected `sites`.

    Sites are shaded by their `downtimes`, and links get their `tags`. A `stale` scene is dimmed.
    """

    title: str
    chosen: frozenset[str] = frozenset()
    selected: frozenset[str] = frozenset()
    stale: bool = False
    sites: frozenset[str] = frozenset()
    downtimes: Mapping[str, float] = field(default_factory=dict)
    went: frozenset[str] = frozenset()
    tags: Mapping[str, str] = field(default_factory=dict)


def design_scene(session: Session, selected: frozenset[str] = frozenset()) -> Scene:
    """The design on the screen."""
    solve = session.solve
    if session.trial or solve.design:
        title = "The suggested design" if solve.scenario.goal.is_front else "The design"
        title = "Your design" if session.trial else title if solve.done else "Best so far"
        return Scene(title, session.link_ids, selected, went=gone_since_pin(session, session.link_ids))
    if not solve.done and session.previous and session.previous.was_asked_for and session.has_solved:
        return Scene("Previous design", frozenset(session.previous.design.link_ids), selected, stale=True)
    return Scene("No design" if solve.done else "No design yet", selected=selected)


def gone_since_pin(session: Session, ids: frozenset[str]) -> frozenset[str]:
    return (session.pinned_ids or frozenset()) - ids


def tags_of(session: Session, ids: frozenset[str]) -> dict[str, str]:
    """A letter for each link that an upgrade builds, if the map is large and the alphabet suffices."""
    network = session.scenario.network
    new = [link.id for link in network.select(ids) if not link.existing]
    if len(network.nodes) < _FEWEST_SITES_TAGGED or len(new) == len(ids) or len(new) > len(_TAGS):
        return {}
    return dict(zip(new, _TAGS, strict=False))
