"""Columns of yes and no, such as under_construction or Decommissioned, that say which links are not in use.

They say nothing of the other links, since only the user or a status may call a link built, and so free.
"""

import re
from collections.abc import Sequence
from typing import NamedTuple

from core.io.draft import DraftLink, Options, Report, counted, some
from core.io.placeholders import PLACEHOLDERS
from core.io.readers.headings import KEPT, parse_heading
from core.io.readers.statuses import meaning_of, set_status, truth_of
from core.io.readers.table import Column, text_of


class Flag(NamedTuple):
    """The status of the links whose cell is `when`."""

    status: str
    when: bool


_HEADINGS = {
    Flag("planned", True): "underconstruction inconstruction construction planned inplanning proposed future new "
    "candidate notbuilt notyetbuilt unbuilt tobuild tobebuilt inactive disabled outofservice geplant imbau",
    Flag("planned", False): "active enabled inservice inuse inoperation operational commissioned built installed "
    "constructed inbetrieb",
    Flag("gone", True): "decommissioned retired removed deleted dismantled abandoned cancelled canceled rejected "
    "withdrawn disused stillgelegt",
}
_FLAGS = {heading: flag for flag, headings in _HEADINGS.items() for heading in headings.split()}
_FLAGS |= {"undercons": _FLAGS["underconstruction"], "decommissi": _FLAGS["decommissioned"]}  # As shapefiles cut them.
_PADDING = re.compile("^(?:link|line|cable|circuit)?(?:is)?|(?:link|line|flag|yn)$")


def flag_named(heading: str) -> Flag | None:
    name = "".join(parse_heading(heading).words)
    return None if heading.startswith(KEPT) else _FLAGS.get(_PADDING.sub("", name))


def is_flag(column: Column, options: Options) -> bool:
    """Whether its values bear out its heading. Under Planned may as well stand dates."""
    if not flag_named(column.heading) or options.leaves_out("existing"):
        return False
    texts = {text_of(cell) for cell in column.cells.values()}
    return all(truth_of(text) is not None or text.lower() in PLACEHOLDERS for text in texts)


def is_negative(column: Column, options: Options) -> bool:
    """Whether a yes in it means not built. If the user names it as `existing`, a no must then mean built."""
    flag = flag_named(column.heading)
    return flag is not None and flag.when and is_flag(column, options)


def inverted(column: Column) -> Column:
    """Each yes as a no, and each no as a yes. A cell such as TBD stays, since it must not pass for built."""
    cells = dict(column.cells)
    for index, cell in column.cells.items():
        if meaning := meaning_of(text_of(cell)):
            cells[index] = meaning == "no"
    return Column(column.heading, cells)


def apply_flags(
    links: Sequence[DraftLink], columns: Sequence[Column], is_export: bool, options: Options, report: Report
) -> None:
    """A flag wins over a link's status. In a file that ntd wrote it is older than that, and a built link stays so."""
    for column in columns:
        if not (flag := flag_named(column.heading)) or not is_flag(column, options):
            continue
        flagged = [links[index] for index, cell in column.cells.items() if truth_of(text_of(cell)) is flag.when]
        flagged = [link for link in flagged if link.status != "gone" and not (is_export and link.existing)]
        for link in flagged:
            set_status(link, flag.status)
        if flagged:
            meaning = "not built" if flag.status == "planned" else "gone"
            report.warn(
                f"by {column.heading!r}, took {counted(len(flagged), 'link')} as {meaning}: "
                f"{some([link.ends for link in flagged], 3)} (--columns existing= leaves it out)"
            )
