"""The rules for loops, ids and names, which are the same for every format."""

import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable
from itertools import count

from core.io.draft import Draft, DraftLink, Report, counted, some


def distrust_ids(draft: Draft, report: Report) -> None:
    """Other programs repeat ids, or number some links only; positions then serve better."""
    ids = [link.id for link in draft.links if link.id]
    is_repeated = len(set(ids)) < len(ids)
    if is_repeated:
        report.notes.append("the file repeats link ids, so links are numbered by position")
    could_clash = not draft.is_sheet or any(map(str.isdecimal, ids))
    if is_repeated or (len(ids) < len(draft.links) and could_clash):
        _set_ids_aside(draft.links)


def _set_ids_aside(links: list[DraftLink]) -> None:
    """The user can still tell a link by the id that their file gives it."""
    for link in links:
        if link.id:
            link.details, link.id = {"Id in file": link.id, **link.details}, ""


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
        _set_ids_aside(links)
    free = (id for id in map(str, count(max([len(taken), *map(_position, taken)]) + 1)) if id not in taken)
    for link in links:
        link.id = link.id or next(free)
    draft.links += links


def _position(id: str) -> int:
    return int(id) if id.isdecimal() and len(id) < 10 else 0


def drop_loops(draft: Draft, report: Report) -> None:
    """A site that only a loop names is kept."""
    if loops := [link.source for link in draft.links if link.source == link.target]:
        draft.list_every_site()
        draft.links = [link for link in draft.links if link.source != link.target]
        report.notes.append(f"dropped {counted(len(loops), 'self loop')}, at {some(dict.fromkeys(loops))}")


def distinct_names(labels: list[str], report: Report, noun: str = "site") -> list[str]:
    """Sites that share a label stay distinct: the second Portland becomes "Portland (2)"."""
    taken, seen, names = set(labels), Counter[str](), []
    for label in labels:
        seen[label] += 1
        while seen[label] > 1 and f"{label} ({seen[label]})" in taken:
            seen[label] += 1
        names.append(label if seen[label] == 1 else f"{label} ({seen[label]})")
    if renamed := [name for name, label in zip(names, labels, strict=True) if name != label]:
        report.notes.append(f"renamed {counted(len(renamed), noun)} whose name was taken: {some(renamed, 3)}")
    return names


def note_lookalikes(names: Iterable[str], report: Report, noun: str = "site") -> None:
    """Köln and KÖLN are probably one site, but names stay as typed."""
    spellings = defaultdict(list)
    for name in names:
        spellings[re.sub(r"[\s_'’`]|\.0*$", "", unicodedata.normalize("NFKC", name).casefold())].append(name)
    if alike := [" and ".join(map(repr, group[:3])) for group in spellings.values() if len(group) > 1]:
        report.warn(f"kept as different {noun}s, though their names are nearly the same: {some(alike, 3)}")
