"""Which links are built: by the file's statuses, and by the key `existing`."""

from core.io.draft import Draft, Options, Report, counted, some


def mark_existing(draft: Draft, options: Options, report: Report) -> None:
    if gone := [link.ends for link in draft.links if link.status == "gone"]:
        draft.list_every_site()
        draft.links = [link for link in draft.links if link.status != "gone"]
        report.warn(f"left out {counted(len(gone), 'link')} out of use or withdrawn: {some(gone, 3)} (--statuses)")
    if options.existing:
        _mark_all(draft, report)
    elif (
        draft.links
        and not (options.candidates or options.offers)
        and all(link.status == "running" for link in draft.links)
    ):
        # An inventory is read like any other bare network, as marking it all would leave nothing to choose.
        for link in draft.links:
            link.existing = None
        report.assume("every link is in operation and none is on offer, so each is priced as if new (--existing)")


def _mark_all(draft: Draft, report: Report) -> None:
    """A plain "no" gives way, as ntd's own exports have one for each new link. A word such as "planned" does not."""
    links = [link for link in draft.links if link.status != "planned"]
    if denied := [link.ends for link in links if link.existing is False]:
        report.warn(f"existing also marks links that the file says are not built: {some(denied, 3)}")
    if planned := [link.ends for link in draft.links if link.status == "planned"]:
        report.warn(f"existing leaves out {counted(len(planned), 'link')} that the file only plans: {some(planned, 3)}")
    for link in links:
        link.existing, link.is_presumed_built = True, not link.existing
