"""The links that `require` and `forbid` name: by id, or by their two ends as in Oslo-Rome."""

from collections import defaultdict
from dataclasses import replace

from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Problem
from core.io.draft import Report, some
from core.io.names import end_pairs


def with_link_ids(problem: Problem, network: Network, report: Report) -> Problem:
    """The problem with ids for its rules. What names no link is left for `Problem.check` to refuse."""
    ids = {link.id for link in network.links}
    if ids.issuperset((*problem.require, *problem.forbid)):
        return problem
    by_ends = defaultdict(list)
    for link in network.links:
        by_ends[frozenset((link.source, link.target))].append(link)

    def resolved(key: str, word: str) -> list[str]:
        if word in ids:
            return [word]
        pairs = end_pairs(word) & by_ends.keys()
        if not pairs:
            return [_by_position(key, word, network, report)]
        links = [link for pair in pairs for link in by_ends[pair]]
        return _chosen(key, word, links, len(pairs) == 1, report)

    require = [id for word in problem.require for id in resolved("require", word)]
    forbid = [id for word in problem.forbid for id in resolved("forbid", word)]
    return replace(problem, require=require, forbid=forbid)


def _chosen(key: str, word: str, links: list[Link], is_one_pair: bool, report: Report) -> list[str]:
    """Of parallel links, `forbid` takes all that could be built. Which one to require is the user's choice."""
    ids = sorted(link.id for link in links if not link.existing) or [links[0].id]
    if len(ids) > 1 and (key == "require" or not is_one_pair):
        report.faults.append(f"{key}: {word!r} could be any of the links {some(ids)}; name one by its id")
        return []
    return ids


def _by_position(key: str, word: str, network: Network, report: Report) -> str:
    """A scenario may count the rows of a file whose links have ids such as Q-01."""
    position = int(word) if word.isdecimal() and len(word) < 9 else 0
    if not 0 < position <= len(network.links) or (link := network.links[position - 1]).id.isdecimal():
        return word
    report.assume(f"{key}: took {word} for the link in that position, {link.id} ({link.source} - {link.target})")
    return link.id
