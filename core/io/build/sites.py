"""Joining a separate list of sites to a network."""

from collections import Counter

from core.data.errors import InputError
from core.data.fields import SITE_VALUES
from core.io.build import geography
from core.io.draft import Draft, DraftLink, DraftSite, Report, counted, some


def add_sites(draft: Draft, sites: Draft, report: Report) -> None:
    """Join a list of sites to a draft. Its positions replace the draft's, all of them if they are of another kind."""
    if not draft.nodes:
        rename_aliases(draft.links, sites.nodes, report)
    names = sites.site_names()
    new = geography.positions(sites.nodes)
    has_loose_lines = any(link.is_loose for link in draft.links)
    if has_loose_lines and sites.coordinates is None:  # A GIS heads longitude and latitude X and Y.
        sites.coordinates = "degrees"
    draft.marks_sites |= bool(new)
    if draft.links and not has_loose_lines and names and names.keys().isdisjoint(draft.site_names()):
        raise InputError(
            f"the links name none of the listed sites ({some(names, 3)}); use the same names in both, "
            "or choose the sites' column with --columns name=..."
        )
    unlisted = [name for name in draft.site_names() if name not in names and name not in draft.placeholders]
    if unlisted and not draft.nodes:
        report.warn(f"links name {counted(len(unlisted), 'site')} not in the list of sites: {some(unlisted)}")
    if new and sites.coordinates != draft.coordinates:
        draft.coordinates = sites.coordinates
        for site in draft.nodes:
            site.x = site.y = None
    known = {site.name: site for site in draft.nodes}
    for listed in sites.nodes:
        if known.setdefault(listed.name, listed) is not listed:
            _update(known[listed.name], listed)
    draft.nodes = list(known.values())
    draft.risks += sites.risks
    draft.cited_risks = sites.cited_risks | draft.cited_risks


def rename_aliases(links: list[DraftLink], sites: list[DraftSite], report: Report) -> None:
    """Where some links call a site by its code and others by its name, make it one site."""
    uses = Counter(name for site in sites for name in {site.name, *site.aliases})
    names = {alias: site.name for site in sites for alias in site.aliases if uses[alias] == 1 and alias != site.name}
    renamed: dict[str, None] = {}
    for link in links if names else ():
        renamed |= {f"{end} for {names[end]}": None for end in (link.source, link.target) if end in names}
        link.source, link.target = names.get(link.source, link.source), names.get(link.target, link.target)
    if renamed:
        report.notes.append(f"as in the list of sites, took {some(renamed, 3)}")


def _update(site: DraftSite, listed: DraftSite) -> None:
    """What the list of sites gives wins, and what it leaves out is kept."""
    if listed.x is not None and listed.y is not None:
        site.x, site.y = listed.x, listed.y
    site.aliases = listed.aliases
    site.is_gone |= listed.is_gone
    site.is_junction |= listed.is_junction
    site.take_outages(listed)
    site.join_risks(listed.risks or ())
    site.group_cells += listed.group_cells
    for field in SITE_VALUES:
        if field.name != "risks" and (value := getattr(listed, field.name)) is not None:
            setattr(site, field.name, value)
