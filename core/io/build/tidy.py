"""The rules for loops, directions, ids and names, which are the same for every format."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import count

from core.data.fields import LINK_VALUES
from core.io.draft import Draft, DraftLink, Report, counted, some

_NUMBERS = sorted((field for field in LINK_VALUES if field.is_number), key=lambda field: field.rank)


def merge_directions(draft: Draft, report: Report) -> None:
    """Make one link of A-B and B-A, but only if every link has its reverse twin: else they are parallel links."""
    by_ends: dict[tuple[str, str], list[DraftLink]] = defaultdict(list)
    for link in draft.links:
        if link.source != link.target:
            by_ends[link.source, link.target].append(link)
    twinned = [ends for ends, links in by_ends.items() if len(by_ends.get(ends[::-1], ())) == len(links)]
    if len(twinned) < len(by_ends) or not by_ends:
        if len(twinned) > len(by_ends) / 2:
            single = some([links[0].ends for ends, links in by_ends.items() if ends[::-1] not in by_ends], 3)
            report.notes.append(f"most links are listed both ways, but not all ({single}), so each way is a link")
        return
    dropped, unequal = set(), []
    for source, target in twinned:
        if (source, target) in by_ends:
            twins = sorted(by_ends[source, target], key=_values), sorted(by_ends.pop((target, source)), key=_values)
            for link, twin in zip(*twins, strict=True):
                dropped.add(id(twin))
                unequal += [link.ends] * _absorb(link, twin)
    draft.links = [link for link in draft.links if id(link) not in dropped]
    report.notes.append(
        f"every link is listed in both directions: merged into {counted(len(dropped), 'link')} (--directions keep)"
    )
    if unequal:
        report.notes.append(f"took the worse value where the two directions differ: {some(unequal, 3)}")


def _values(link: DraftLink) -> list[float]:
    return [getattr(link, field.name) or 0 for field in _NUMBERS]


def _absorb(link: DraftLink, twin: DraftLink) -> bool:
    """Give a link the worse of each value of its two directions, so none is flattered. True if they differed."""
    differ = False
    for field in LINK_VALUES:
        value, other = getattr(link, field.name), getattr(twin, field.name)
        if field.kind == "switch":
            differ |= bool(value) != bool(other)
            value = value and other
        elif value is None:
            value = other
        elif other is not None and other != value:
            differ = True
            value = field.worse(value, other) if field.worse else value
        setattr(link, field.name, value)
    if link.failure is not None and abs(link.failure + (link.reliability or 0) - 1) > 1e-15:
        link.failure = None
    return differ


def distrust_ids(draft: Draft, report: Report) -> None:
    """Other programs repeat ids or give them to some links only; positions then serve better."""
    ids = {link.id for link in draft.links}
    if any(ids) and ("" in ids or len(ids) < len(draft.links)):
        if "" not in ids:
            report.notes.append("the file repeats link ids, so links are numbered by position")
        for link in draft.links:
            link.id = ""


def number(links: list[DraftLink], report: Report) -> None:
    """A link without an id gets its position."""
    for position, link in enumerate(links, 1):
        link.id = link.id or str(position)
    first: dict[str, DraftLink] = {}
    for link in links:
        if first.setdefault(link.id, link) is not link:
            report.faults.append(f"{link.place}: id {link.id!r} is also that of {first[link.id].place}; change one")


def append(draft: Draft, links: list[DraftLink], report: Report) -> None:
    """Add offers or candidates. They keep their own ids if all are free, and else go on with the numbering."""
    taken = {link.id for link in draft.links}
    if clashes := [link.id for link in links if link.id in taken]:
        report.notes.append(f"the offers are numbered anew, as the network has the same ids ({some(clashes, 3)})")
    free = (id for id in map(str, count(max([len(taken), *map(_position, taken)]) + 1)) if id not in taken)
    for link in links:
        link.id = next(free) if clashes or not link.id else link.id
    draft.links += links


def _position(id: str) -> int:
    return int(id) if id.isdecimal() and len(id) < 10 else 0


def drop_loops(draft: Draft, report: Report) -> None:
    """A site that only a loop names is kept."""
    if loops := [link.source for link in draft.links if link.source == link.target]:
        draft.list_every_site()
        draft.links = [link for link in draft.links if link.source != link.target]
        report.notes.append(f"dropped {counted(len(loops), 'self loop')}, at {some(dict.fromkeys(loops))}")


def distinct_names(labels: list[str], report: Report) -> list[str]:
    """Sites that share a label stay distinct: the second Portland becomes "Portland (2)"."""
    taken, seen, names = set(labels), Counter[str](), []
    for label in labels:
        seen[label] += 1
        while seen[label] > 1 and f"{label} ({seen[label]})" in taken:
            seen[label] += 1
        names.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    if renamed := [name for name, label in zip(names, labels, strict=True) if name != label]:
        report.notes.append(f"renamed {counted(len(renamed), 'site')} whose name was taken: {some(renamed, 3)}")
    return names


def note_lookalikes(names: Iterable[str], report: Report) -> None:
    """Köln and KÖLN are probably one site, but names stay as typed."""
    spellings = defaultdict(list)
    for name in names:
        spellings[re.sub(r"[\s_]|\.0*$", "", unicodedata.normalize("NFKC", name).casefold())].append(name)
    if alike := [" and ".join(map(repr, group[:3])) for group in spellings.values() if len(group) > 1]:
        report.notes.append(f"kept as different sites, though their names are nearly the same: {some(alike, 3)}")
