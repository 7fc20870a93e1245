"""From a draft to a network: offers and candidates join it, and then its gaps are filled."""

from typing import Any

from core.data.errors import InputError
from core.data.fields import LINK_ATTRIBUTES, SITE_ATTRIBUTES, Field
from core.data.network import Network
from core.data.parts import Link, Node
from core.data.quantities import rounded
from core.io import limits
from core.io.build import drawn, geography, members, tidy
from core.io.build.candidates import candidate_links
from core.io.build.choices import settle_choices, with_other_sizes
from core.io.build.cost_model import fill_costs
from core.io.build.defaults import fill_defaults
from core.io.build.existing import mark_existing
from core.io.build.failure_model import fill_from_outages, fill_reliabilities
from core.io.build.lengths import Lengths
from core.io.build.named_members import with_named_members
from core.io.build.open_ends import drop_open_links
from core.io.build.rents import settle_rents
from core.io.build.repair_times import note_perfect_links, with_repair_times
from core.io.build.risks import settle_risks
from core.io.build.sites import rename_aliases
from core.io.build.tickets import fill_from_tickets
from core.io.draft import Draft, DraftPart, Options, Report, counted, some
from core.io.money import Money


def assemble(
    draft: Draft, offers: Draft | None, options: Options, report: Report, needs_delay: bool = False
) -> Network:
    listing = {risk.name for risk in draft.risks if risk.links}
    tidy.number(draft.links, report)
    members.find_links(draft.risks, draft.links, report)  # Before any is dropped, and its id is free for another.
    drop_open_links(draft, {site.name for site in draft.nodes} or None, report)
    mark_existing(draft, options, report)
    if offers:
        _add_offers(draft, offers, report)
    drawn.drop_gone_sites(draft, report)
    drawn.join_lines(draft, options, report)
    tidy.drop_loops(draft, report)
    names = draft.site_names()
    limits.NODES.check(len(names))
    limits.LINKS.check(len(draft.links))
    geography.settle_coordinates(draft, options, report)
    drawn.settle_routes(draft)
    geography.check_lengths(draft, report)
    _match_bandwidths(draft, report)
    tidy.append(draft, candidate_links(draft, options, report), report)
    if not draft.links:
        raise InputError("the network has no links; list some, or offer them with --candidates")
    _note_oddities(draft, report)
    draft.links = with_other_sizes(draft.links)
    limits.LINKS.check(len(draft.links))
    settle_choices(draft.links, report)
    drawn.refuse_split_choices(draft, report)
    risks = settle_risks(draft, options, report)
    taps = drawn.offer_taps(draft, options, report)
    _fill_in(draft, options, report, needs_delay)
    drawn.split_at_taps(draft, taps)
    risks = drawn.with_trenches(draft, risks, options, report)
    risks = with_repair_times(draft, risks, options, report)
    drawn.name_terminals(draft)
    if len({link.id for link in draft.links}) < len(draft.links):
        raise InputError  # The clash is in the report already.
    links = (
        Link(link.source, link.target, id=link.id, route=drawn.route(link), **_values(link, LINK_ATTRIBUTES))
        for link in draft.links
    )
    nodes = (Node(site.name, site.x, site.y, **_values(site, SITE_ATTRIBUTES)) for site in draft.nodes)
    network = Network(links, nodes, draft.coordinates == "degrees", risks)
    return with_named_members(network, draft.risks, listing, report)


def _add_offers(draft: Draft, offers: Draft, report: Report) -> None:
    """An offer to an unknown site is more often a typing error than a new site, which every design must then reach."""
    if any(link.is_loose for link in offers.links):  # A map of planned routes may mark new sites along them.
        known = draft.site_names()
        draft.nodes += [site for site in offers.nodes if site.name not in known]
    names = draft.site_names() | {"": None}
    rename_aliases(offers.links, draft.nodes, report)
    drop_open_links(offers, names, report)
    offers.links = [link for link in offers.links if link.status != "gone"]
    strangers = {end: link for link in offers.links for end in (link.source, link.target) if end not in names}
    for name, link in strangers.items():
        hint = report.hint(name, names)
        report.faults.append(
            f"offers: {link.place}: the network has no site {name!r} (a new one goes in nodes or --nodes-file){hint}"
        )
    for link in offers.links:
        link.is_offer = True
    tidy.append(draft, offers.links, report)
    draft.risks[:0] = offers.risks


def _match_bandwidths(draft: Draft, report: Report) -> None:
    """Each table keeps its own unit of bandwidth, which will not do where two tables differ."""
    links = [link for link in draft.links if link.bandwidth is not None and link.bandwidth_scale]
    if len({link.bandwidth_scale for link in links}) > 1:
        for link in links:
            link.bandwidth = rounded(link.bandwidth * (link.bandwidth_scale or 1))
            link.bandwidth_scale = 1
        report.notes.append("bandwidths are in Gbit/s")


def _note_oddities(draft: Draft, report: Report) -> None:
    tidy.note_lookalikes(draft.site_names(), report)
    linked = {end for link in draft.links for end in (link.source, link.target)}
    if alone := [node.name for node in draft.nodes if node.name not in linked]:
        report.warn(f"no link reaches {counted(len(alone), 'site')}: {some(alone)}")


def _fill_in(draft: Draft, options: Options, report: Report, needs_delay: bool) -> None:
    if options.link_reliability is not None:
        for link in draft.links:
            link.reliability, link.failure = options.link_reliability, None
    geography.measure(draft, options, report, needs_delay)
    points = geography.positions(draft.nodes) if draft.coordinates in ("degrees", "km") else {}
    unplaced = [name for name in draft.site_names() if name not in points] if points else []
    lengths = Lengths(draft.links, options)
    settle_rents(draft, options, report)
    fill_costs(draft.links, lengths, options, report)
    fill_from_tickets(draft, lengths, options, report)
    fill_reliabilities(draft.links, lengths, options, report)
    note_perfect_links(draft.links, report)
    fill_from_outages(draft.nodes, "site", options, report)
    fill_defaults(draft, options, report)
    for link in draft.links if needs_delay and lengths.usual is not None else ():
        if link.delay is None:
            link.length = lengths.of(link)
    lengths.note_guesses(unplaced, report)


def _values(part: DraftPart, fields: tuple[Field, ...]) -> dict[str, Any]:
    """The values that a link or site has. The others keep the defaults of the public type."""
    return {
        field.name: float(value) if type(value) is Money else value
        for field in fields
        if (value := getattr(part, field.name)) is not None
    }
