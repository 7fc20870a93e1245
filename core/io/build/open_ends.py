"""Links and demands with a placeholder, such as a dash or TBD, for an end. As a site it would join them all."""

from collections.abc import Container, Sequence

from core.io.draft import Draft, DraftDemand, Report, counted, some
from core.io.placeholders import is_mark, is_placeholder


def drop_open_links(draft: Draft, sites: Container[str] | None, report: Report) -> None:
    """Leave out the links with a placeholder that is none of the listed `sites`. Their other ends stay sites."""
    if sites is None:
        missing = [name for name, is_site in draft.placeholders.items() if not is_site]
        if kept := [repr(name) for name, is_site in draft.placeholders.items() if is_site]:
            report.assume(f"took {some(kept, 3)} for a site (write - for a missing end, or list it in --nodes-file)")
    else:
        missing = [name for name in draft.placeholders if name not in sites]
    if not missing:
        return
    is_open = set(missing).intersection
    dropped = [link.where for link in draft.links if is_open((link.source, link.target))]
    if not dropped:  # They were the codes of listed sites.
        return
    draft.list_every_site()
    draft.nodes = [site for site in draft.nodes if site.name not in missing]
    draft.links = [link for link in draft.links if not is_open((link.source, link.target))]
    words = [repr(name) for name in missing if not is_mark(name)]
    remedy = f"if {some(words, 3)} is a site, list it in --nodes-file" if words else "name both sites"
    report.assume(f"left out {counted(len(dropped), 'link')} with a missing end: {some(dropped, 3)}; {remedy}")


def without_open_demands(demands: Sequence[DraftDemand], sites: Container[str], report: Report) -> list[DraftDemand]:
    kept, dropped = [], []
    for demand in demands:
        if any(end not in sites and is_placeholder(end) for end in (demand.source, demand.target)):
            dropped.append(demand.where)
        else:
            kept.append(demand)
    if dropped:
        report.assume(f"left out {counted(len(dropped), 'demand')} with a missing end: {some(dropped, 3)}")
    return kept
