"""The steps of assembly that only a network with a map takes. Each loads the code for maps only if it has work."""

from typing import TYPE_CHECKING

from core.data.parts import Risk
from core.io.build.geography import Point, positions
from core.io.draft import Draft, DraftLink, Options, Report, counted, some

if TYPE_CHECKING:
    from core.io.maps.taps import Taps


def drop_gone_sites(draft: Draft, report: Report) -> None:
    """A site that is out of use need not be reached. It stays as a junction if a link in use still names it."""
    if gone := [site.name for site in draft.nodes if site.is_gone]:
        linked = {end for link in draft.links for end in (link.source, link.target)}
        draft.nodes = [site for site in draft.nodes if not site.is_gone or site.name in linked]
        for site in draft.nodes:
            site.is_junction |= site.is_gone
        report.warn(f"left out {counted(len(gone), 'site')} out of use: {some(gone, 3)} (--statuses)")


def join_lines(draft: Draft, options: Options, report: Report) -> None:
    if any(link.is_loose for link in draft.links):
        from core.io.maps import joining

        joining.join_lines(draft, options, report)


def settle_routes(draft: Draft) -> None:
    """Make each route start at its link's first site. Among sites that are not on the globe it means nothing."""
    if routed := [link for link in draft.links if link.has_route]:
        from core.io.maps.routes import turn_from_source

        points = positions(draft.nodes)
        for link in routed:
            turn_from_source(link, points)
            link.parts = link.parts if draft.coordinates == "degrees" else ()


def refuse_split_choices(draft: Draft, report: Report) -> None:
    report.faults += [
        f"{link.place}: other lines or sites split it, so it cannot be one option of {link.choice!r}; give it from "
        "and to, or set --columns choice="
        for link in draft.links
        if link.is_piece and link.choice is not None
    ]


def without_false_rings(candidates: list[DraftLink], draft: Draft) -> list[DraftLink]:
    if not any(link.has_route for link in draft.links):
        return candidates
    from core.io.maps import taps

    return taps.without_false_rings(candidates, draft)


def offer_taps(draft: Draft, options: Options, report: Report) -> "Taps":
    if not options.candidates or not any(link.has_route for link in draft.links):
        return {}
    from core.io.maps import taps

    return taps.offer_taps(draft, options, report)


def split_at_taps(draft: Draft, found: "Taps") -> None:
    if found:
        from core.io.maps import taps

        taps.split_at_taps(draft, found)


def with_trenches(draft: Draft, risks: list[Risk], options: Options, report: Report) -> list[Risk]:
    if not any(link.has_route for link in draft.links):
        return risks
    from core.io.maps import trenches

    return trenches.with_trenches(draft, risks, options, report)


def name_terminals(draft: Draft) -> None:
    """Junctions serve the sites, and need not be connected themselves."""
    if not draft.terminals and any(site.is_junction for site in draft.nodes):
        draft.list_every_site()
        sites = [site.name for site in draft.nodes if not site.is_junction]
        draft.terminals = sites if len(sites) > 1 else []


def route(link: DraftLink) -> tuple[Point, ...]:
    if not link.has_route:
        return ()
    from core.io.maps.routes import route_of

    return route_of(link.parts[0])
