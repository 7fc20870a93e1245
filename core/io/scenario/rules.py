"""The links that `require`, `forbid` and `start` name: by id, by their ends as in Oslo-Rome, or by a lasting name."""

from collections.abc import Container, Iterable, Mapping, Sequence
from dataclasses import replace

from core.data.errors import refuse
from core.data.network import Network
from core.data.parts import Link
from core.data.problem import Problem
from core.data.settings import Settings
from core.io.draft import Report, some
from core.io.names import end_pairs
from core.io.scenario.link_names import LinkNames, is_singled_out

_MOST_NOTES = 5  # For each rule.


def with_link_ids(problem: Problem, network: Network, report: Report) -> Problem:
    """The problem with ids for its rules. What names no link is left for `Problem.check` to refuse."""
    if not (problem.require or problem.forbid):
        return problem
    require = resolved("require", problem.require, network, report)
    return replace(problem, require=require, forbid=resolved("forbid", problem.forbid, network, report))


def with_site_names(problem: Problem, names: Mapping[str, str]) -> Problem:
    """The problem with names for terminals and hubs that go by a site's code, or by its position in a file."""
    terminals, hubs = ([names.get(word, word) for word in words] for words in (problem.terminals, problem.hubs))
    return replace(problem, terminals=terminals, hubs=hubs)


def with_start_ids(settings: Settings, network: Network, report: Report) -> Settings:
    return replace(settings, start=resolved("start", settings.start, network, report)) if settings.start else settings


def named_links(network: Network, words: Iterable[str]) -> list[str]:
    """The ids of the links of a design that is given in the words of `require`."""
    report = Report()
    ids = resolved("links", list(words), network, report)
    refuse(report.faults)
    return ids


def resolved(key: str, words: Sequence[str], network: Network, report: Report) -> list[str]:
    """The ids that the words of a key stand for. A word that is neither an id nor two ends stays as it is."""
    if {link.id for link in network.links}.issuperset(words):
        return list(words)
    names, ids = LinkNames(network), []
    for word in words:
        if word in names.by_id:
            ids.append(word)
        elif is_singled_out(word):
            with report.collecting(key):
                ids.append(names.singled_out(word).id)
        elif pairs := end_pairs(word) & names.by_ends.keys():
            links = [link for pair in pairs for link in names.by_ends[pair]]
            ids += _chosen(key, word, links, len(pairs) == 1, report)
        else:
            ids.append(_by_position(key, word, network, report) if key in ("require", "forbid") else word)
    return ids


def note_row_numbers(
    key: str, words: Iterable[str], numbered: Container[str], network: Network, report: Report
) -> None:
    """Say what a scenario's row numbers mean today, since nothing shows when the other file's rows have moved."""
    rows = [word for word in words if word in numbered]
    if not rows:
        return
    names = LinkNames(network)
    for row in rows[:_MOST_NOTES]:
        link = names.by_id[row]
        report.warn(
            f"{key}: {row} is a position, which now means {link.source} - {link.target}; "
            f'write "{names.name_of(row)}" to keep that link when rows move'
        )
    if rest := rows[_MOST_NOTES:]:
        report.warn(f"{key}: the same goes for {some(rest)}")


def _chosen(key: str, word: str, links: list[Link], is_one_pair: bool, report: Report) -> list[str]:
    """Of parallel links, `forbid` takes all that could be built. Which one to build is the user's choice."""
    ids = sorted(link.id for link in links if not link.existing) or [links[0].id]
    if len(ids) > 1 and (key != "forbid" or not is_one_pair):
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
