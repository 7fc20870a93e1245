"""Links have no direction. A file that lists A-B and B-A may mean one link, or two."""

from collections import defaultdict
from collections.abc import Container

from core.data.fields import LINK_VALUES
from core.io.draft import Draft, DraftLink, Options, Report, counted, some

_NUMBERS = sorted((field for field in LINK_VALUES if field.is_number), key=lambda field: field.rank)
_MOST_ROUTES = 20  # Between two sites, to compare each link with.
Twins = list[tuple[DraftLink, DraftLink]]


def merge_directions(draft: Draft, options: Options, report: Report) -> None:
    """Make one link of twins if the user or the file says so, or if most links have a twin."""
    if options.directions == "keep":
        return
    sheets = defaultdict(list)
    for link in draft.links:
        if link.source != link.target or (link.is_loose and len(link.parts) == 1):
            sheets[link.sheet].append(link)
    is_stated = draft.is_directed or options.directions == "merge"
    merged: Twins = []
    for links in sheets.values():
        twins = _twins(links, is_stated, options.join_km)
        telling = _without_open(links, twins, draft.placeholders) if draft.placeholders else links
        if is_stated or 2 * len(twins) > len(telling) / 2:
            _note_merged(twins, telling, is_stated, options, report)
            merged += twins
        elif twins:
            ends = some([link.ends for link, _ in twins], 3)
            report.assume(
                f"kept both directions of {ends} as links that fail independently (--directions merge, or keep)"
            )
    if unequal := [link.ends for link, twin in merged if _absorb(link, twin)]:
        report.warn(f"took the worse value where the two directions differ: {some(unequal, 3)}")
    dropped = {id(twin) for _, twin in merged}
    draft.links = [link for link in draft.links if id(link) not in dropped]


def _without_open(links: list[DraftLink], twins: Twins, placeholders: Container[str]) -> list[DraftLink]:
    """A link that lacks an end has no reverse, however the file lists the others."""
    paired = {id(link) for pair in twins for link in pair}
    return [link for link in links if id(link) in paired or not any(end in placeholders for end in _ends(link))]


def _twins(links: list[DraftLink], is_stated: bool, km: float) -> Twins:
    """Each link with its reverse. Unless the direction is stated, a built link is no twin of one that is on offer."""
    by_ends: dict[tuple[str, str, bool], list[DraftLink]] = defaultdict(list)
    for link in links:
        by_ends[*_ends(link), not is_stated and bool(link.existing)].append(link)
    twins: Twins = []
    for source, target, built in list(by_ends):
        if (target, source, built) in by_ends and (source, target, built) in by_ends:
            for there, back in _by_route(
                by_ends.pop((source, target, built)), by_ends.pop((target, source, built), []), km
            ):
                twins += _paired(there, back)
    return twins


def _ends(link: DraftLink) -> tuple[str, str]:
    """The names of its sites, or else the places where its line starts and ends."""
    if not link.is_loose:
        return link.source, link.target
    return link.source or str(link.parts[0][0].tolist()), link.target or str(link.parts[0][-1].tolist())


def _by_route(
    there: list[DraftLink], back: list[DraftLink], km: float
) -> list[tuple[list[DraftLink], list[DraftLink]]]:
    """The links each way that take one route. Two different routes are two cables, whichever way they were drawn."""
    if not any(link.parts for link in there) or not any(link.parts for link in back):
        return [(there, back)]
    from core.io.maps.lines import are_one_route

    def is_same(a: DraftLink, b: DraftLink) -> bool:
        if not a.parts or not b.parts or (a.is_sketch and b.is_sketch):
            return not a.has_route and not b.has_route
        return are_one_route(a.parts[0], b.parts[0], km)

    groups: list[tuple[DraftLink, tuple[list[DraftLink], list[DraftLink]]]] = []
    for side, links in enumerate((there, back)):
        for link in links:
            group = next((own for first, own in groups[-_MOST_ROUTES:] if is_same(first, link)), None)
            if group is None:
                groups.append((link, group := ([], [])))
            group[side].append(link)
    return [group for _, group in groups]


def _paired(there: list[DraftLink], back: list[DraftLink]) -> Twins:
    """Of parallel links, equal ones pair first, and the rest in the order of their values."""
    waiting = defaultdict(list)
    for link in reversed(back):
        waiting[_values(link)].append(link)
    twins, single = [], []
    for link in there:
        if equals := waiting[_values(link)]:
            twins.append((link, equals.pop()))
        else:
            single.append(link)
    rest = [link for links in waiting.values() for link in links]
    return twins + list(zip(sorted(single, key=_values), sorted(rest, key=_values), strict=False))


def _note_merged(twins: Twins, links: list[DraftLink], is_stated: bool, options: Options, report: Report) -> None:
    paired = {id(link) for pair in twins for link in pair}
    single = [link.ends for link in links if id(link) not in paired]
    if twins:
        how_many = f"{2 * len(twins):,} of {len(links):,} links are" if single else "every link is"
        note = f"{how_many} listed in both directions: merged into {counted(len(twins), 'link')}"
        if is_stated:
            report.notes.append(f"{note} (--directions keep)")
        else:
            report.assume(f"{note} (--directions keep, or merge)")
    if single and options.directions is None:
        report.assume(f"took links in one direction only to work both ways: {some(single, 3)} (--directions merge)")


def _values(link: DraftLink) -> tuple[tuple[float, ...], tuple[str, ...]]:
    groups = (*sorted(link.risks or ()), link.choice or "", *(cell.text for cell in link.group_cells))
    return tuple(getattr(link, field.name) or 0 for field in _NUMBERS), groups


def _absorb(link: DraftLink, twin: DraftLink) -> bool:
    """Give a link the worse of each value of its two directions, so none is flattered. True if they differed."""
    differ = False
    link.join_risks(twin.risks or ())  # A link is down if either direction is.
    link.group_cells += twin.group_cells
    link.twin_id = twin.id
    differ |= link.other_sizes != twin.other_sizes
    prices = {size.bandwidth: size.cost for size in twin.other_sizes}
    shared = (size for size in link.other_sizes if size.bandwidth in prices)
    link.other_sizes = tuple(size._replace(cost=max(size.cost, prices[size.bandwidth])) for size in shared)
    for field in LINK_VALUES:
        value, other = getattr(link, field.name), getattr(twin, field.name)
        if field.name == "risks":
            continue
        if field.kind == "switch":
            differ |= bool(value) != bool(other)
            value = (value and other) if field.name in ("existing", "cancellable") else (value or other)
        elif value is None:
            value = other
        elif other is not None and other != value:
            differ = True
            value = field.worse(value, other) if field.worse else value
        setattr(link, field.name, value)
    if link.failure is not None and abs(link.failure + (link.reliability or 0) - 1) > 1e-15:
        link.failure = None
    link.rent_columns = {**twin.rent_columns, **link.rent_columns}
    link.details = {**twin.details, **link.details}
    link.status = "planned" if twin.status == "planned" else link.status
    return differ
