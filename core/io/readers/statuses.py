"""The words that say whether a link is built."""

import re
from collections import defaultdict
from collections.abc import Sequence

from core.data.errors import InputError, suggestion
from core.io.draft import DraftLink, Options, Report, counted
from core.io.readers.headings import KEPT, parse_heading
from core.io.readers.table import Column, Table, text_of

_YES, _NO = "true t yes y 1 x ja wahr oui vrai ✓ ✔", "false f no n 0 nein falsch non faux"
_TRUTHS = dict.fromkeys(_YES.split(), True) | dict.fromkeys(_NO.split(), False)
_WORDS = {
    "built": f"{_YES} existing exists built installed live active inservice leased owned "
    "rented current deployed completed bestand gebaut",
    # Inventories say this of every link, whatever the planner means to do.
    "running": "connected operational operating inoperation inuse up online ok lit inbetrieb",
    "no": f"{_NO} -",
    "planned": "new planned proposed candidate offer offered option optional quote quoted future potential possible "
    "planning underconstruction construction provisioning ordered notbuilt tobuild geplant angebot neu",
    "gone": "decommissioned decommissioning deprovisioning retired removed dismantled abandoned cancelled canceled "
    "rejected withdrawn",
}
_MEANINGS = {word: meaning for meaning, words in _WORDS.items() for word in words.split()}
_STATED = ("built", "planned", "gone")


def meaning_of(text: str) -> str | None:
    """One of built, running, no, planned and gone; None for an unknown word."""
    return _MEANINGS.get(status_key(text))


def truth_of(text: str) -> bool | None:
    """Whether it says yes or no; None if it says neither."""
    return _TRUTHS.get(status_key(text))


def status_key(text: str) -> str:
    """pandas writes 1.0 and 0.0 in a column of ones and zeros that has a gap."""
    return re.sub(r"(?<=^[01])[.,]0+$|[\s_.-]", "", text.casefold()) or text


def is_status_column(column: Column) -> bool:
    """Whether a column under another heading, such as Type, says "existing" of some links and "new" of the others."""
    meanings = set()
    for text in map(text_of, set(column.cells.values())):
        if len(text) < 3 or text.lower() in ("yes", "true") or not (meaning := meaning_of(text)):
            return False
        meanings.add(meaning)
    return "planned" in meanings and bool(meanings & {"built", "running"}) and not column.heading.startswith(KEPT)


def stated_meanings(options: Options) -> dict[str, str]:
    meanings = {}
    for entry in options.statuses:
        word, _, meaning = (part.strip().lower() for part in entry.rpartition("="))
        if not word or (known := meaning if meaning in _STATED else meaning_of(meaning)) is None:
            raise InputError(f"statuses: write {entry!r} as WORD=MEANING{suggestion(meaning, _STATED)}")
        meanings[status_key(word)] = known
    return meanings


def set_status(link: DraftLink, meaning: str) -> None:
    link.status, link.existing = meaning, meaning in ("built", "running")


def fill_statuses(links: Sequence[DraftLink], column: Column, table: Table, options: Options, report: Report) -> None:
    """An unknown word is one fault, however many rows have it."""
    rows = defaultdict(list)
    for index, cell in column.cells.items():
        rows[text_of(cell).casefold()].append(index)
    stated = stated_meanings(options)
    is_chosen = options.states("existing")
    for text, indices in rows.items():
        meaning = stated.get(status_key(text)) or meaning_of(text)
        if meaning in ("built", "no") and parse_heading(column.heading).words == ("in", "service"):
            meaning = "running" if meaning == "built" else "planned"
        report.contents.add_statuses({text_of(column.cells[indices[0]]): meaning})
        for index in indices:  # An unknown word counts as built, or a missing cost would be a second fault.
            set_status(links[index], "built" if not meaning or (meaning == "running" and is_chosen) else meaning)
        if not meaning:
            word = text_of(column.cells[indices[0]])[:60]
            more = f" and {counted(len(indices) - 1, 'more row')}" if indices[1:] else ""
            report.faults.append(
                f"{table.places[indices[0]]}{more}: {column.heading} is {word!r}; write yes or no, say what it means "
                f'with --statuses "{word}=built" (or planned, or gone), or leave the column out with '
                "--columns existing="
            )
