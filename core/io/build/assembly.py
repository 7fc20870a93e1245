"""From a draft to a network: offers and candidates join it, and then its gaps are filled."""

from core.data.errors import InputError, suggestion
from core.data.network import Link, Network
from core.io import limits
from core.io.build import geography, missing, tidy
from core.io.build.candidates import candidate_links
from core.io.draft import Draft, DraftLink, Options, Report, counted, some


def assemble(draft: Draft, offers: Draft | None, options: Options, report: Report) -> Network:
    tidy.number(draft.links, report)
    if options.existing:
        if planned := [link.ends for link in draft.links if link.existing is False]:
            report.notes.append(f"existing also marks links that the file says are not built: {some(planned, 3)}")
        for link in draft.links:
            link.existing = True
    if offers:
        _add_offers(draft, offers, report)
    tidy.drop_loops(draft, report)
    names = draft.site_names()
    limits.NODES.check(len(names))
    limits.LINKS.check(len(draft.links))
    geography.settle_coordinates(draft, options, report)
    tidy.append(draft, candidate_links(draft, options, report), report)
    if not draft.links:
        raise InputError("the network has no links; list some, or offer them with --candidates")
    _note_oddities(draft, report)
    _fill_in(draft, options, report)
    if len({link.id for link in draft.links}) < len(draft.links):
        raise InputError  # The clash is in the report already.
    return Network(map(_finished, draft.links), draft.nodes, draft.coordinates == "degrees")


def _add_offers(draft: Draft, offers: Draft, report: Report) -> None:
    """An offer to an unknown site is more often a typing error than a new site, which every design must then reach."""
    names = draft.site_names()
    strangers = {end: link for link in offers.links for end in (link.source, link.target) if end not in names}
    for i, (name, link) in enumerate(strangers.items()):
        hint = suggestion(name, names) if i < 5 else ""
        report.faults.append(
            f"offers: {link.place}: the network has no site {name!r} (a new one goes in nodes or --nodes-file){hint}"
        )
    tidy.append(draft, offers.links, report)


def _note_oddities(draft: Draft, report: Report) -> None:
    tidy.note_lookalikes(draft.site_names(), report)
    linked = {end for link in draft.links for end in (link.source, link.target)}
    if alone := [node.name for node in draft.nodes if node.name not in linked]:
        report.notes.append(f"no link reaches {counted(len(alone), 'site')}: {some(alone)}")


def _fill_in(draft: Draft, options: Options, report: Report) -> None:
    if options.link_reliability is not None:
        for link in draft.links:
            link.reliability, link.failure = options.link_reliability, None
    geography.measure(draft, options, report)
    points = geography.positions(draft.nodes) if draft.coordinates in ("degrees", "km") else {}
    unplaced = [name for name in draft.site_names() if name not in points] if points else []
    missing.fill_in(draft.links, unplaced, options, report)


def _finished(link: DraftLink) -> Link:
    assert link.cost is not None and link.reliability is not None
    return Link(
        link.source,
        link.target,
        link.cost,
        link.reliability,
        link.bandwidth,
        bool(link.existing),
        link.id,
        link.length,
        link.failure,
    )
