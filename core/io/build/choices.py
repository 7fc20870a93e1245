"""Choices: whether a column such as Option names them, and which link of each is built."""

import re
from collections import Counter, defaultdict
from collections.abc import Iterable, Sequence

from core.io.build.group_columns import columns_of, drop_detail
from core.io.draft import DraftLink, Report, counted, pair_of, some
from core.io.numbers import compact
from core.io.readers.statuses import meaning_of
from core.io.readers.values import BLANKS

_LABEL = re.compile(r"(?i)(option |choice |alt\w* )?(\w|\d+|[ivx]+|\d\w\w|first|second|third|primary|backup)")
Option = tuple[str, frozenset[str]]  # A link's cell, and its two sites.


def settle_choices(links: Sequence[DraftLink], report: Report) -> None:
    _read_columns(links, report)
    choices = defaultdict(list)
    for link in links:
        if link.choice is not None:
            choices[link.choice].append(link)
    for name, options in choices.items():
        _settle_built(name, [link for link in options if link.existing], report)


def with_other_sizes(links: Sequence[DraftLink]) -> list[DraftLink]:
    """The links, followed by their other sizes. A link and its sizes are a choice, which is named after it."""
    others, taken = [], {link.id for link in links}
    for link in links:
        for cost, bandwidth in link.other_sizes:
            link.choice = link.choice or link.id
            other = DraftLink(**vars(link))
            other.cost, other.bandwidth, other.existing, other.is_presumed_built = cost, bandwidth, None, False
            other.id = f"{link.id}@{compact(bandwidth)}"
            while other.id in taken:
                other.id += "+"
            taken.add(other.id)
            others.append(other)
    return [*links, *others]


def doubt_about(options: Sequence[Option]) -> str | None:
    """Why cells do not seem to name choices, or None if they do."""
    sizes = Counter(text for text, _ in options)
    pairs, texts = defaultdict(set), defaultdict(set)
    for text, pair in options:
        pairs[text].add(pair)
        texts[pair].add(text)
    if max(sizes.values(), default=0) < 2:
        return "no two links have the same"
    if all(meaning_of(text) and not text.isdecimal() for text in sizes) or sizes.keys() == {"0", "1"}:
        return "it says yes or no"
    for text in (text for text in pairs if len(pairs[text]) > 1):
        if _LABEL.fullmatch(text) or any(len(texts[pair]) > 1 for pair in pairs[text]):
            return f"{text!r} seems to label one option at each of several pairs of sites"
        if not frozenset.intersection(*pairs[text]):
            return f"the links with {text!r} have no site in common"
    return None


def _read_columns(links: Sequence[DraftLink], report: Report) -> None:
    """All columns count as one, since a sheet of built links and one of quotes may each hold a part of a choice."""
    unsure = []
    for (heading, is_stated), cells in columns_of(links, "choice").items():
        filled = [(link, heading, text) for link, text in cells if text.lower() not in BLANKS]
        if is_stated:
            _take(filled)
        else:
            unsure += filled
    if not unsure:
        return
    heading = unsure[0][1]
    named = [(link, text) for link, _, text in unsure] + [(link, link.choice) for link in links if link.choice]
    doubt = doubt_about([(text, pair_of(link)) for link, text in named])
    built = Counter(text for link, text in named if link.existing and not link.is_presumed_built)
    if not doubt and "option" in heading.lower() and (twice := [text for text in built if built[text] > 1]):
        doubt = f"several built links have {twice[0]!r}"
    if doubt:
        note = report.warn if len({text for _, text in named}) < len(named) else report.notes.append
        note(
            f"not used in the figures: {heading!r}, as {doubt} (give alternatives the same name, and set "
            f'--columns "choice={heading}")'
        )
        return
    _take(unsure)
    names = dict.fromkeys(text for _, _, text in unsure)
    report.assume(
        f"read {heading!r} as {counted(len(names), 'choice')} ({some(names, 3)}): a design has at most one link of "
        f'each (--columns "choice={heading}", or choice= to leave it out)'
    )


def _take(cells: Iterable[tuple[DraftLink, str, str]]) -> None:
    for link, heading, text in cells:
        link.choice = link.choice or text
        drop_detail(link, heading)


def _settle_built(name: str, built: list[DraftLink], report: Report) -> None:
    """The key `existing` gives way where the file itself says which link of a choice is built."""
    stated = [link for link in built if not link.is_presumed_built]
    if stated and len(stated) < len(built):
        for link in built:
            link.existing = not link.is_presumed_built
        report.warn(f"existing leaves out the alternatives to {stated[0].ends}, in choice {name!r}")
    built = stated or built
    for link in built[1:]:
        remedy = "mark only one as built" if stated else "the key existing marks both, so mark the built one itself"
        report.faults.append(f"{link.where}: it and {built[0].where} both exist, in choice {name!r}; {remedy}")
        link.choice = None  # The fault is known, and the reading goes on.
