"""Joining a separate list of sites to a network."""

from core.data.errors import InputError
from core.data.network import Node
from core.io.build import geography
from core.io.draft import Draft, Report, counted, some


def add_sites(draft: Draft, sites: Draft, report: Report) -> None:
    """Join a list of sites to a draft. Its positions replace the draft's, all of them if they are of another kind."""
    names = sites.site_names()
    old, new = geography.positions(draft.nodes), geography.positions(sites.nodes)
    if draft.links and names and names.keys().isdisjoint(draft.site_names()):
        raise InputError(
            f"the links name none of the listed sites ({some(names, 3)}); use the same names in both, "
            "or choose the sites' column with --columns name=..."
        )
    if not draft.nodes and (unlisted := [name for name in draft.site_names() if name not in names]):
        report.notes.append(f"links name {counted(len(unlisted), 'site')} not in the list of sites: {some(unlisted)}")
    nodes = {node.name: node for node in draft.nodes}
    if new and sites.coordinates != draft.coordinates:
        nodes = {name: Node(name) for name in nodes}
        draft.coordinates = sites.coordinates
    nodes |= {node.name: node for node in sites.nodes if node.name in new or node.name not in old}
    draft.nodes = list(nodes.values())
