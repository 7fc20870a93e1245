"""The words that say whether a link is built."""

import re
from collections import defaultdict
from collections.abc import Sequence

from core.data.errors import InputError, suggestion
from core.io.draft import DraftLink, Options, Report, counted
from core.io.readers.headings import KEPT, parse_heading
from core.io.readers.table import Column, Table, text_of

_WORDS = {
    "built": "true yes y 1 x ja wahr oui vrai ✓ ✔ existing exists built installed live active inservice leased owned "
    "rented current deployed completed bestand gebaut",
    # Inventories say this of every link, whatever the planner means to do.
    "running": "connected operational operating inoperation inuse up online ok lit inbetrieb",
    "no": "false no n 0 - nein falsch non faux",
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


def status_key(text: str) -> str:
    return re.sub(r"[\s_.-]", "", text.casefold()) or text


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
        if meaning == "built" and parse_heading(column.heading).words == ("in", "service"):
            meaning = "running"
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
