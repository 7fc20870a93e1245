"""Finding the members that risks list. A member then names the risk itself, and keeps it if merged or renumbered."""

import re
from collections import defaultdict
from collections.abc import Container, Iterable, Sequence

from core.io import limits
from core.io.draft import Draft, DraftLink, DraftPart, DraftRisk, Report, pair_of, some
from core.io.names import end_pairs, split_further
from core.io.placeholders import is_placeholder
from core.io.scenario.link_names import is_singled_out


def find_links(risks: Sequence[DraftRisk], links: Sequence[DraftLink], report: Report) -> None:
    """Find members by id, or by position where a link has none. The rest may be links that are added later."""
    if not any(risk.links for risk in risks):
        return
    limits.MEMBERS.check(sum(len(risk.links) + len(risk.sites) for risk in risks))
    by_id = _by_id(links)
    found = []
    for risk in risks:
        ids = listed_links(risk.links, by_id)
        risk.links = [id for id in ids if id not in by_id]
        for id in filter(by_id.__contains__, ids):
            if len(by_id[id]) > 2 or len({pair_of(link) for link in by_id[id]}) > 1:  # Two directions may share one.
                report.faults.append(f"{risk.where}: several links have the id {id!r}; give each its own")
            else:
                found += [(link, risk.name) for link in by_id[id]]
    _join(found)


def find_all(draft: Draft, report: Report) -> None:
    """Find the remaining members in the whole network, and report those that it does not have.

    Lasting names are left in the risks' lists, for `named_members`.
    """
    find_links(draft.risks, draft.links, report)
    _find_by_ends(draft, report)
    _find_sites(draft, report)


def listed_links(words: Iterable[str], ids: Container[str]) -> list[str]:
    """One word for each link that a risk lists."""
    return [each for word in words for each in ([word] if _is_one_name(word) else split_further(word, ids))]


def _is_one_name(word: str) -> bool:
    """A semicolon in the brackets of a lasting name parts nothing."""
    return is_singled_out(word) and not re.search("[;|]", word.rpartition(" (")[0])


def _by_id(links: Sequence[DraftLink]) -> dict[str, list[DraftLink]]:
    by_id = defaultdict(list)
    for link in links:
        if link.id:
            by_id[link.id].append(link)
    for position, link in enumerate(links, 1):
        for id in filter(None, (link.id or str(position), link.twin_id)):
            by_id.setdefault(id, [link])
    return dict(by_id)


def _find_by_ends(draft: Draft, report: Report) -> None:
    words = [(risk, word) for risk in draft.risks for word in risk.links]
    for risk in draft.risks:
        risk.links = []
    by_ends = defaultdict(list)
    for link in draft.links if words else ():
        by_ends[pair_of(link)].append(link)
    found = []
    for risk, word in words:
        links = [link for pair in end_pairs(word) for link in by_ends.get(pair, ())]
        if len(links) == 1:
            found.append((links[0], risk.name))
        elif links:
            ids = some([link.id for link in links])
            report.faults.append(f"{risk.where}: {word!r} could be any of the links {ids}; name them by id")
        elif is_singled_out(word):
            risk.links.append(word)
        elif is_placeholder(word):
            report.warn(f"{risk.where}: took {word!r} to name no link")
        else:
            hint = report.hint(word, (link.id for link in draft.links))
            report.faults.append(f"{risk.where}: no link has the id or the ends {word!r}{hint}")
    _join(found)


def _find_sites(draft: Draft, report: Report) -> None:
    if not any(risk.sites for risk in draft.risks):
        return
    draft.list_every_site()
    by_name = {site.name: site for site in draft.nodes}
    sites = {alias: by_name[name] for alias, name in draft.names_by_alias().items()}
    found = []
    for risk in draft.risks:
        for name in (name for word in risk.sites for name in split_further(word, sites)):
            if name in sites:
                found.append((sites[name], risk.name))
            elif is_placeholder(name):
                report.warn(f"{risk.where}: took {name!r} to name no site")
            else:
                report.faults.append(f"{risk.where}: no site is named {name!r}{report.hint(name, sites)}")
    _join(found)


def _join(found: Sequence[tuple[DraftPart, str]]) -> None:
    """All of a part's risks at once, as one by one would take quadratic time."""
    limits.MEMBERS.check(len(found))
    names = defaultdict(list)
    for part, name in found:
        names[id(part)].append(name)
    for part in {id(part): part for part, _ in found}.values():
        part.join_risks(names[id(part)])
