"""Names for links that outlast a change to the rows of their file, which a position does not.

Such a name is the link's own id, or its ends with what singles it out: `Oslo-Rome (only)`, `Oslo-Rome (cost 5)`.
It stands for exactly one link or for none, whereas a bare `Oslo-Rome` takes in whatever joins the two sites.
"""

import ast
import re
import unicodedata
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence
from contextlib import suppress

from core.data.errors import InputError, suggestion
from core.data.network import Network
from core.data.parts import Link
from core.io.draft import pair_of, some
from core.io.names import end_pairs

# What can tell parallel links apart. Those that other rates leave alone come first.
_NUMBERS = ("length", "cost", "bandwidth", "reliability", "failure", "delay", "monthly_cost")
_FACTS = (*_NUMBERS, "choice", "risks", "existing")
ADDED = "added-"  # Leads the id of a link of `add_links`. It changes the name of no other link with the same ends.
_POSITION = re.compile(r"e?\d+")  # Graph editors number their edges e0, e1 and so on, afresh on each save.
_QUOTED = r"""'(?:[^'\\]|\\.)*'|"(?:[^"\\]|\\.)*\""""
_CLAUSE = re.compile(rf"only|(\d{{1,9}}) of (\d{{1,9}})|({'|'.join(_FACTS)}|id) ({_QUOTED}|[^\s()'\"]+)")
_TAIL = re.compile(rf" \(((?:{_CLAUSE.pattern})(?: and (?:{_CLAUSE.pattern}))*)\)$")
_ENDS = re.compile(rf"""({_QUOTED}|[^-<>'"]+) ?- ?({_QUOTED}|[^-<>'"]+)""")


def lasting_names(network: Network, ids: Iterable[str]) -> list[str]:
    """A word for each id that `load` resolves to that link alone, however the file's rows move."""
    names = LinkNames(network)
    return [names.name_of(id) for id in ids]


def same_links(old_network: Network, ids: Iterable[str], new_network: Network) -> dict[str, str]:
    """Each id's counterpart in a network that was read again. Links that are gone or ambiguous are left out."""
    old, new = LinkNames(old_network), LinkNames(new_network)
    wanted = [id for id in ids if id in old.by_id]
    # Their parallel links are matched too, since a link that two of them claim is the counterpart of neither.
    rivals = {link.id: link for id in wanted for link in old.parallel_to(old.by_id[id])}
    found = {id: match.id for id, link in rivals.items() if (match := _counterpart(link, old, new))}
    claims = Counter(found.values())
    return {id: found[id] for id in wanted if id in found and claims[found[id]] == 1}


def links_named(network: Network, lasting: Iterable[str]) -> dict[str, str]:
    """The id for each of these `lasting_names`. Links that are gone or ambiguous are left out."""
    names, ids = LinkNames(network), {}
    for word in lasting:
        if word in names.by_id:
            ids[word] = word
        elif is_singled_out(word):
            with suppress(InputError):
                ids[word] = names.singled_out(word).id
    return ids


def is_position(id: str) -> bool:
    """Whether an id may be a mere position. A network does not say which of its numbers the file gave."""
    return bool(_POSITION.fullmatch(id))


def is_added(link: Link) -> bool:
    return link.id.startswith(ADDED)


def ends_name(source: str, target: str) -> str:
    return f"{_end(source)}-{_end(target)}"


def is_singled_out(word: str) -> bool:
    """Whether a word ends in brackets that single out one link."""
    return bool(_TAIL.search(word))


class LinkNames:
    """The links of a network by id and by ends, to write and to read their names."""

    def __init__(self, network: Network) -> None:
        self.by_id = {link.id: link for link in network.links}
        self.sites = {node.name for node in network.nodes}
        self.by_ends: dict[frozenset[str], list[Link]] = defaultdict(list)
        # By id, since twins with numbers of their own then keep their order when their rows are swapped.
        for link in sorted(network.links, key=lambda link: (len(link.id), link.id)):
            self.by_ends[pair_of(link)].append(link)

    def parallel_to(self, link: Link) -> list[Link]:
        """All links with the same ends as this one, which may be of another network. Added links are kept apart."""
        return [other for other in self.by_ends.get(pair_of(link), []) if is_added(other) == is_added(link)]

    def name_of(self, id: str) -> str:
        if id not in self.by_id:
            raise InputError(f"no link has the id {id!r}{suggestion(id, self.by_id)}")
        link = self.by_id[id]
        if is_position(id):
            clauses = _clauses(link, self.parallel_to(link))
        elif self._could_be_misread(id):
            clauses = [f"id {_quoted(id)}"]
        else:
            return id
        return f"{ends_name(link.source, link.target)} ({' and '.join(clauses)})"

    def _could_be_misread(self, id: str) -> bool:
        """Once its link is gone, an id such as Oslo-Rome would be read as the ends of another."""
        return not _survives_reading(id) or is_singled_out(id) or any(pair <= self.sites for pair in end_pairs(id))

    def singled_out(self, word: str) -> Link:
        """The one link that a word with brackets names. Raises InputError if there is none, or there are several."""
        tail = _TAIL.search(word)
        assert tail
        parallel = [link for pair in pairs_named(word[: tail.start()]) for link in self.by_ends.get(pair, ())]
        if "id " not in tail[1]:
            parallel = [link for link in parallel if not is_added(link)] or parallel
        if not parallel:
            raise InputError(f"{word!r} is gone: no link joins those sites")
        clauses = list(_CLAUSE.finditer(tail[1]))
        links = [link for link in parallel if all(_has(link, each[3], each[4]) for each in clauses if each[3])]
        place, count = next(((int(each[1]), int(each[2])) for each in clauses if each[1]), (1, 1))
        if 0 < place <= count == len(links) and _are_twins(links):
            return links[place - 1]
        choices = some([self.name_of(link.id) for link in (links or parallel)[:6]])
        trouble = "is ambiguous" if links else "is gone or has changed"
        raise InputError(f"{word!r} {trouble}; name the link that you mean: {choices}")


def _clauses(link: Link, parallel: Sequence[Link]) -> list[str]:
    """The least that tells a link from those parallel to it. Links that are alike in all are counted off."""
    if len(parallel) == 1:
        return ["only"]
    # A missing value says little, and an estimated price moves with the other rows.
    facts = sorted(_FACTS, key=lambda fact: _value(link, fact) == "none" or (fact == "cost" and link.cost_estimated))
    enough = [fact for fact in facts if len(_sharing(link, fact, parallel)) == 1]
    clauses, alike = [], list(parallel)
    for fact in enough[:1] or facts:
        if len(fewer := _sharing(link, fact, alike)) < len(alike):
            clauses.append(f"{fact} {_value(link, fact)}")
            alike = fewer
    return clauses if len(alike) == 1 else [*clauses, f"{alike.index(link) + 1} of {len(alike)}"]


def _counterpart(link: Link, old: LinkNames, new: LinkNames) -> Link | None:
    if not is_position(link.id):
        same = new.by_id.get(link.id)
        return None if same and is_added(link) and pair_of(same) != pair_of(link) else same
    with suppress(InputError):
        return new.singled_out(old.name_of(link.id))
    before, after = old.parallel_to(link), new.parallel_to(link)
    if len(before) != len(after):
        return None
    # Other rates may have changed the fact in its name. Any other that was its alone will do, if they all agree.
    own = [fact for fact in _FACTS if fact != "existing" and len(_sharing(link, fact, before)) == 1]
    matches = {found[0] for fact in own if len(found := _sharing(link, fact, after)) == 1}
    return matches.pop() if len(matches) == 1 else None


def _sharing(link: Link, fact: str, links: Iterable[Link]) -> list[Link]:
    value = _value(link, fact)
    return [other for other in links if _value(other, fact) == value]


def _are_twins(links: Sequence[Link]) -> bool:
    return all(len(_sharing(links[0], fact, links)) == len(links) for fact in _FACTS)


def _value(link: Link, fact: str) -> str:
    """A fact as it is written in a name."""
    value = getattr(link, fact)
    if value is None or value == ():
        return "none"
    if fact in _NUMBERS:
        return repr(float(value)).removesuffix(".0")
    if fact == "existing":
        return "true" if value else "false"
    return _quoted("; ".join(sorted(value)) if fact == "risks" else value)


def _has(link: Link, fact: str, written: str) -> bool:
    value = _value(link, fact)
    if fact in _NUMBERS:
        with suppress(ValueError):
            return float(written) == float(value)
    return written == value or (written != "none" and _quoted(_unquoted(written)) == value)


def pairs_named(ends: str) -> set[frozenset[str]]:
    """Quotes leave one reading of two names. Without them, each dash is tried."""
    found = _ENDS.fullmatch(ends)
    return {frozenset(map(_unquoted, found.groups()))} if found else end_pairs(ends)


def _end(name: str) -> str:
    return name if _survives_reading(name) and not re.search("""[-<>'",]""", name) else _quoted(name)


def _survives_reading(text: str) -> bool:
    """Whether a scenario's reader, which tidies spaces and accents, leaves it as it is."""
    return bool(text) and text.isprintable() and text == unicodedata.normalize("NFC", text.strip())


def _quoted(text: str) -> str:
    return repr(text) if unicodedata.is_normalized("NFC", text) else ascii(text)


def _unquoted(text: str) -> str:
    if text.startswith(("'", '"')):
        with suppress(SyntaxError, ValueError):
            return str(ast.literal_eval(text))
    return text.strip()
