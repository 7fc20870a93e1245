"""Which column holds what: by the user's `columns`, and otherwise by the headings."""

from collections import defaultdict
from collections.abc import Iterator, Sequence

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_FIELDS, SITE_FIELDS, Field
from core.io.draft import Options, Report, some
from core.io.numbers import is_number, written
from core.io.readers.headings import Match, fields_of, role_of
from core.io.readers.table import Column, Table, text_of

STATUS_WORDS = dict.fromkeys(
    ("true", "yes", "y", "1", "x", "existing", "built", "installed", "live", "active", "in service")
    + ("ja", "wahr", "oui", "vrai"),
    True,
) | dict.fromkeys(
    ("false", "no", "n", "0", "-", "new", "planned", "proposed", "candidate", "offer", "offered", "option")
    + ("nein", "falsch", "non", "faux"),
    False,
)


def is_by_name(entry: str) -> bool:
    """Whether an entry of `columns` names a heading, and so may fit any table."""
    return "=" in entry and not entry.partition("=")[2].strip().isdecimal()


def stated_columns(header: Sequence[str], options: Options, of_sites: bool) -> Iterator[tuple[str, str, int | None]]:
    """Each entry of `columns` that fits this header, with its role and its column's index; None for no column."""
    headings = [heading.casefold() for heading in header]
    for position, entry in enumerate(options.columns):
        word, is_named, where = (part.strip().casefold() for part in entry.partition("="))
        if word == "-":
            yield entry, word, None
            continue
        if not (found := role_of(word, of_sites)):
            if role_of(word, not of_sites):
                continue
            raise InputError(f"columns: {word!r} is unknown{suggestion(word, [*LINK_FIELDS, *SITE_FIELDS])}")
        if is_named and (not where or where in headings):
            yield entry, found[0], headings.index(where) if where else None
            continue
        number = position + 1 if not is_named else int(where) if where.isdecimal() and len(where) < 9 else 0
        if 0 < number <= len(header):
            yield entry, found[0], number - 1


def assign(table: Table, options: Options, report: Report, of_sites: bool = False) -> dict[str, Column]:
    """The column of each role that the table has."""
    stated = list(stated_columns([column.heading for column in table.columns], options, of_sites))
    if not table.is_sheet:  # Attributes have no order, so numbered columns must be meant for another file.
        stated = [statement for statement in stated if is_by_name(statement[0])]
    report.columns_found.update(entry for entry, _, _ in stated)
    roles = {role: table.columns[index] for _, role, index in stated if index is not None}
    settled = {role for _, role, _ in stated} | (set() if table.is_sheet else {"from", "to", "name"})
    fields = fields_of(of_sites)
    used = {id(column) for column in roles.values()}
    matches: dict[str, dict[Match, list[Column]]] = defaultdict(lambda: defaultdict(list))
    for column in table.columns:
        found = role_of(column.heading, of_sites) if column.cells and id(column) not in used else None
        if found and found[0] not in settled and (found[1] is Match.WHOLE or _suits(column, fields[found[0]])):
            matches[found[0]][found[1]].append(column)
    for role, by_match in matches.items():
        columns = by_match[max(by_match)]
        roles[role] = columns[0] if role == "name" else _combined(role, columns, table)
        used.update(map(id, columns))
        if max(by_match) is not Match.WHOLE and role not in ("from", "to", "name"):
            report.notes.append(f"read {columns[0].heading!r} as {role} (--columns)")
    if not of_sites:
        _note_unused([column for column in table.columns if id(column) not in used], table, report)
    return roles


def _suits(column: Column, field: Field) -> bool:
    """Whether the values bear out a guess from the heading. One slip among them is a fault, and no reason to doubt."""
    if field.kind in ("name", "names"):
        return True
    sample = [text_of(cell) for cell, _ in zip(column.cells.values(), range(200), strict=False)]
    fits = sum(text.lower() in STATUS_WORDS if field.kind == "switch" else bool(written(text)) for text in sample)
    return fits >= len(sample) / 2


def _combined(role: str, columns: list[Column], table: Table) -> Column:
    """Several columns for one role are fine as long as they agree."""
    first = columns[0]
    cells = dict(first.cells)
    for other in columns[1:]:
        for index, cell in other.cells.items():
            is_new = index not in cells
            if cells.setdefault(index, cell) != cell or (is_new and other.heading.lower() != first.heading.lower()):
                choice = first.heading if first.heading != other.heading else table.columns.index(first) + 1
                raise InputError(
                    f"{table.places[index]}: both {first.heading!r} and {other.heading!r} could be the {role}, "
                    f'and they differ; choose, as in --columns "{role}={choice}"'
                )
    return Column(first.heading, cells)


def _note_unused(columns: list[Column], table: Table, report: Report) -> None:
    """Programs write many attributes of their own, so only their numbers are worth a word."""
    headings = [
        repr(column.heading)
        for column in columns
        if column.cells
        and (table.is_sheet or all(is_number(text_of(cell)) for cell in column.cells.values()))
        and (table.is_sheet or column.heading not in ("key", "LinkSpeed"))
    ]
    if headings:
        report.notes.append(f"not used: {some(headings)} (--columns)")
