"""The key `without`: what if some links, sites or risks were not there?"""

from collections.abc import Sequence
from dataclasses import replace

from core.data.errors import InputError, suggestion
from core.data.money import rent_of
from core.data.network import Network
from core.data.problem import Problem
from core.io import figures
from core.io.draft import Report, counted, some
from core.io.names import end_pairs
from core.io.scenario.link_names import LinkNames, is_singled_out

_KINDS = ("link", "site", "risk")


def taken_out(
    words: Sequence[str], network: Network, problem: Problem, currency: str, report: Report
) -> tuple[Network, Problem]:
    """The network without the parts that the words name, and the problem without its mentions of them."""
    named: dict[str, list[str]] = {kind: [] for kind in _KINDS}
    links = LinkNames(network)
    for word in words:
        with report.collecting("without"):
            kind, name = _part(word, network, links)
            named[kind].append(name)
    rest = network.without(named["link"], named["site"], named["risk"])
    if not rest.links:
        raise InputError("without: no link is left")
    kept = {link.id for link in rest.links}
    gone = [link for link in network.links if link.id not in kept]
    if any(named.values()):
        parts = [f"link {link.id} ({link.source} - {link.target})" for link in network.select(named["link"])]
        parts += [
            *(f"site {name} with its links" for name in named["site"]),
            *(f"risk {name}" for name in named["risk"]),
        ]
        report.warn(f"all figures, also today's, are without {some(parts, 8)}")
    if rent := float(rent_of(link for link in gone if link.existing)):
        report.warn(f"the links taken out have a rent of {figures.money(rent, currency)} a month, which no cost counts")
    gone_ids = {link.id for link in gone}
    forbid = [id for id in problem.forbid if id not in gone_ids]
    return rest, _without_sites(replace(problem, forbid=forbid), set(named["site"]), report)


def _part(word: str, network: Network, links: LinkNames) -> tuple[str, str]:
    """The kind and the name or id of the one part that a word names. A word such as site:3 says its kind."""
    known = {"link": links.by_id.keys(), "site": links.sites, "risk": {risk.name for risk in network.risks}}
    kinds: Sequence[str] = _KINDS
    prefix, _, rest = word.partition(":")
    if prefix.lower() in _KINDS and not any(word in names for names in known.values()):
        kinds, word = [prefix.lower()], rest.strip()
    found = [kind for kind in kinds if word in known[kind]]
    if len(found) > 1:
        raise InputError(f"{word!r} names a {found[0]} and a {found[1]}; write {found[0]}:{word} or {found[1]}:{word}")
    if found:
        return found[0], word
    if "link" in kinds and is_singled_out(word):
        return "link", links.singled_out(word).id
    ids = [link.id for pair in end_pairs(word) for link in links.by_ends.get(pair, ())] if "link" in kinds else []
    if len(ids) > 1:
        raise InputError(f"{word!r} could be any of the links {some(sorted(ids))}; name each by its id")
    if not ids:
        hint = suggestion(word, sorted(name for kind in kinds for name in known[kind]))
        raise InputError(f"no {' or '.join(kinds)} is named {word!r}{hint}")
    return "link", ids[0]


def _without_sites(problem: Problem, sites: set[str], report: Report) -> Problem:
    """An empty list would mean another question, so none may become empty."""
    terminals = [name for name in problem.terminals if name not in sites]
    hubs = [name for name in problem.hubs if name not in sites]
    demands = [demand for demand in problem.demands if not {demand.source, demand.target} & sites]
    for key, kept in (("terminals", terminals), ("hubs", hubs), ("demands", demands)):
        if getattr(problem, key) and not kept:
            raise InputError(f"without: none of the {key} is left")
    if dropped := len(problem.demands) - len(demands):
        report.warn(f"left out {counted(dropped, 'demand')} of the sites that are taken out")
    return replace(problem, terminals=terminals, hubs=hubs, demands=demands)
