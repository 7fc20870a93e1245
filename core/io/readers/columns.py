"""Which column holds what: by the user's `columns`, and otherwise by the headings."""

import re
from collections import defaultdict
from collections.abc import Callable, Collection, Iterator, Mapping, Sequence
from itertools import islice

from core.data.errors import InputError, suggestion
from core.data.fields import LINK_FIELDS, RENTS, SITE_FIELDS, SITE_VALUE_NAMES, Field
from core.data.units import MONEY
from core.io.draft import Options, Report, some
from core.io.key_names import in_words
from core.io.money import money_unit
from core.io.numbers import is_number, written
from core.io.readers import doubtful
from core.io.readers.headings import (
    GROUPS,
    KEPT,
    Match,
    fields_of,
    is_money,
    parse_heading,
    role_of,
    roles_of,
    without_period,
)
from core.io.readers.outline import header_of, note_roles, prefixed_header
from core.io.readers.status_flags import flag_named, is_flag
from core.io.readers.statuses import is_status_column, meaning_of
from core.io.readers.table import Column, Shown, Table, text_of

# Words beside which "cost" or "length" still means just that.
_HARMLESS = re.compile(
    r"total|net|link|edge|route|path|span|line|cable|fib(re|er)|circuit|build|construction|quoted?|sla|in|of|"
    r"nrc|otc|one|off|time|non|recurring|upfront|install(ation)?|setup|fees?|charges?|"
    r"[km]?(eur|usd|gbp|chf)?|kms?|miles?|[gm]bps|h|hours|%"
)
_BEARS_ON_FIGURES = re.compile(
    r"cost|price|fail|outage|outrate|avail|reliab|downtime|mt[bt][fr]|srl?g|risk|status|\brate\b"
    r"|planned|proposed|under.?construction|decommission|retired"
)
_UNIT_HEADING = re.compile(r"(.*?)(units?|currency|uom|einheit|wahrung)")
# In `columns` a plain "cost" is a link's. The values of sites, risks, demands and tickets are led by these.
SITE_PREFIX, RISK_PREFIX, DEMAND_PREFIX, TICKET_PREFIX = "site_", "risk_", "demand_", "ticket_"
_OF_OTHER_TABLES = (RISK_PREFIX, DEMAND_PREFIX, TICKET_PREFIX)
# Any weaker match is noted as a guess.
_SURE_ENOUGH = {RISK_PREFIX: Match.FALLBACK, DEMAND_PREFIX: Match.WHOLE, TICKET_PREFIX: Match.PART}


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
        if not (role := _stated_role(word, of_sites)):
            if _stated_role(word, not of_sites) or word.startswith(_OF_OTHER_TABLES):
                continue
            of_site = (SITE_PREFIX + name if name in SITE_VALUE_NAMES else name for name in SITE_FIELDS)
            raise InputError(f"columns: {word!r} is unknown{suggestion(word, [*LINK_FIELDS, *of_site])}")
        if is_named and (not where or where in headings):
            yield entry, role, headings.index(where) if where else None
            continue
        number = position + 1 if not is_named else int(where) if where.isdecimal() and len(where) < 9 else 0
        if 0 < number <= len(header):
            yield entry, role, number - 1


def prefixed_columns(
    header: Sequence[str], prefix: str, roles: Collection[str], options: Options, report: Report
) -> dict[str, int | None]:
    """The index of each column that `columns` names with this prefix, by its role; None for no column."""
    headings = [heading.casefold() for heading in header]
    prefixed_header(header, prefix, roles, report)
    stated: dict[str, int | None] = {}
    for entry in options.columns:
        word, is_named, where = (part.strip().casefold() for part in entry.partition("="))
        if not is_named or not word.startswith(prefix):
            continue
        if (role := word.removeprefix(prefix)) not in roles:
            raise InputError(f"columns: {word!r} is unknown{suggestion(word, (prefix + name for name in roles))}")
        if not where or where in headings:
            stated[role] = headings.index(where) if where else None
        elif where.isdecimal() and len(where) < 9 and 0 < int(where) <= len(header):
            stated[role] = int(where) - 1
        if role in stated:
            report.columns_found.add(entry)
    return stated


def surest_columns(
    header: Sequence[str],
    meaning: Callable[[str], tuple[str, int] | None],
    stated: Mapping[str, int | None],
    prefix: str,
    report: Report,
) -> dict[str, int]:
    """The index of each role's column in a table of risks or demands: as `stated`, and else by the surest heading.

    `meaning` gives a heading's role, and how sure that is.
    """
    found = [(meant, index) for index, text in enumerate(header) if (meant := meaning(text))]
    best: dict[str, tuple[int, int]] = {}
    for (role, sureness), index in sorted(found, key=lambda each: -each[0][1]):
        if role in stated or index in stated.values():
            continue
        first_sureness, first = best.setdefault(role, (sureness, index))
        what = f"the {prefix.strip('_')}s' {in_words(role)}"
        if first != index and first_sureness == sureness and role != "name":
            report.faults.append(
                f"both {header[first]!r} and {header[index]!r} could be {what}; choose, as in "
                f'--columns "{prefix}{role}={header[first]}"'
            )
        elif first == index and role not in ("from", "to", "name") and sureness < _SURE_ENOUGH[prefix]:
            report.assume(f"read {header[index]!r} as {what} (--columns {prefix}{role}=)")
    roles = {role: index for role, (_, index) in best.items()}
    roles |= {role: index for role, index in stated.items() if index is not None}
    prefixed_header(header, prefix, (), report).roles = {index: prefix + role for role, index in roles.items()}
    return roles


def _stated_role(word: str, of_sites: bool) -> str | None:
    if word.startswith(_OF_OTHER_TABLES):
        return None
    if word.startswith(SITE_PREFIX) and (value := word.removeprefix(SITE_PREFIX)) in SITE_VALUE_NAMES:
        return value if of_sites else None
    role = word if word in fields_of(of_sites) else (role_of(word, of_sites) or [None])[0]
    return None if of_sites and role in SITE_VALUE_NAMES else role


def assign(
    table: Table, options: Options, report: Report, of_sites: bool = False
) -> tuple[dict[str, Column], list[Column]]:
    """The column of each role that the table has, and its other columns. Those of groups are among the others."""
    header = [column.heading for column in table.columns]
    seen = report.contents.add_header(header_of(table, of_sites))
    stated = list(stated_columns(header, options, of_sites))
    if not table.is_sheet:  # Attributes have no order, so numbered columns must be meant for another file.
        stated = [statement for statement in stated if is_by_name(statement[0])]
    report.columns_found.update(entry for entry, _, _ in stated)
    roles = {role: table.columns[index] for _, role, index in stated if index is not None}
    settled = {role for _, role, _ in stated} | (set() if table.is_sheet else {"from", "to", "name"})
    if options.link_reliability is not None and not of_sites:
        settled |= {"downtime", "outage_rate", "outages_per_km"}
    fields = fields_of(of_sites)
    used = {id(column) for column in roles.values()}
    matches: dict[str, dict[Match, list[Column]]] = defaultdict(lambda: defaultdict(list))
    groups = [(role, roles.pop(role)) for role in GROUPS if role in roles]
    for role, column in groups:
        column.group, column.is_stated = role, True
    unsure = []
    for column, found in zip(table.columns, roles_of(header, of_sites), strict=True):
        if not found or found[0] in settled or not column.cells or id(column) in used:
            continue
        if found[0] in GROUPS:
            column.group = found[0]
        elif found[0] == "delay" or (of_sites and found[0] in SITE_VALUE_NAMES):
            unsure.append((column, *found))
        elif _suits(column, fields[found[0]], found[1], table):
            matches[found[0]][found[1]].append(column)
    for role, by_match in matches.items():
        match = max(by_match)
        is_label = role == "name" or (role == "id" and match is not Match.WHOLE)
        columns = by_match[match][: 1 if is_label else None]
        roles[role] = _combined(role, columns, table)
        used.update(map(id, columns))
        if role not in ("from", "to", "name"):
            _note_match(columns[0].heading, fields[role], match, report)
    borne_out = _borne_out(unsure, "cost" in roles, table, of_sites, options, report)
    roles |= borne_out
    used.update(map(id, borne_out.values()))
    if not of_sites and "existing" not in roles and "existing" not in settled:
        for column in [each for each in table.columns if id(each) not in used and is_status_column(each)][:1]:
            roles["existing"], column.group = column, ""
            used.add(id(column))
            report.assume(f"read {column.heading!r} as existing, by the words in it (--columns)")
    note_roles(seen, table, roles)
    rest = [column for column in table.columns if column.cells and (column.group or id(column) not in used)]
    others = _without_units(rest, roles, table)
    if not of_sites:
        _note_unused([column for column in others if not is_flag(column, options)], table, settled, report)
    elif money := [repr(each.heading) for each in others if _holds_money(each) and not role_of(each.heading, True)]:
        report.warn(f"not used in the figures: the sites' {some(money)}; a site has only a one-off cost (--columns)")
    return roles, others


def _borne_out(
    unsure: Sequence[tuple[Column, str, Match]],
    has_costs: bool,
    table: Table,
    of_sites: bool,
    options: Options,
    report: Report,
) -> dict[str, Column]:
    """Of the doubtful columns of each role, the surest whose values fit it."""
    taken, doubted = dict[str, Column](), dict[str, Column]()
    for column, role, match in sorted(unsure, key=lambda each: -each[2]):
        is_priced = has_costs or "cost" in taken or "cost" in options.site_defaults
        if role not in taken and doubtful.is_wanted(role, match, is_priced):
            fits = doubtful.bears_out(column, fields_of(of_sites)[role], table, options, report)
            (taken if fits else doubted)[role] = column
    doubtful.hold_back_faults(taken, doubted, report)
    if of_sites:
        doubtful.note_site_columns(taken, doubted, table, report)
    return taken


def _suits(column: Column, field: Field, match: Match, table: Table) -> bool:
    """Whether the values bear out a guess from the heading. One slip among them is a fault, and no reason to doubt."""
    if match is Match.WHOLE or field.kind in ("name", "names") or (match is Match.FALLBACK and table.is_sheet):
        return True
    sample = [text_of(cell) for cell in islice(column.cells.values(), 200)]
    fits = sum(bool(meaning_of(text) if field.kind == "switch" else written(text)) for text in sample)
    return fits >= (1 if match is Match.FALLBACK else len(sample) / 2)


def _note_match(heading: str, field: Field, match: Match, report: Report) -> None:
    if field.name in RENTS and match is not Match.WHOLE:
        period = "month" if field.name == "monthly_cost" else "year"
        report.assume(f"read {heading!r} as a rent for a {period} (--columns monthly_cost=..., or yearly_cost=...)")
        return
    if match is Match.WHOLE or field.kind == "name":
        return
    others = set(parse_heading(heading).words) - set(field.words.split())
    is_plain = (
        match is Match.PART
        and all(map(_HARMLESS.fullmatch, others))
        and ("/" not in heading or field.unit is not MONEY)
    )
    note = report.notes.append if is_plain or match is Match.FALLBACK else report.assume
    note(f"read {heading!r} as {in_words(field.name)} (--columns)")


def _without_units(others: list[Column], roles: dict[str, Column], table: Table) -> list[Column]:
    """Hand each column of units, such as length_unit or Currency, to the columns that it is for."""
    names = {id(column): "".join(parse_heading(column.heading).words) for column in (*table.columns, *roles.values())}
    before = {id(column): left.heading for left, column in zip(table.columns, table.columns[1:], strict=False)}
    rest = []
    for column in others:
        found = _UNIT_HEADING.fullmatch(names[id(column)])
        stem, word = found.groups() if found else ("", "")
        if word in ("currency", "wahrung"):
            targets = [roles[role] for role in ("cost", "cost_per_km", "fixed_cost", *RENTS) if role in roles]
        elif stem:
            meant = None if stem in names.values() else role_of(stem)
            targets = [each for role, each in roles.items() if names[id(each)] == stem or (meant and meant[0] == role)]
        else:
            targets = [each for each in roles.values() if word and each.heading == before.get(id(column))]
        for target in targets:
            target.units = {index: text_of(cell) for index, cell in column.cells.items()}
        if not targets:
            rest.append(column)
    return rest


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


def _holds_money(column: Column) -> bool:
    """By its heading, or by a currency in its cells."""
    if column.heading.startswith(KEPT):
        return False
    cells = islice(column.cells.values(), 20)
    numbers = [(isinstance(cell, Shown) and cell.number) or written(text_of(cell)) for cell in cells]
    units = (money_unit(without_period(number.unit), any_code=False) for number in numbers if number)
    return any(numbers) and (is_money(column.heading) or any(unit and unit.currency for unit in units))


def _note_unused(columns: list[Column], table: Table, settled: Collection[str], report: Report) -> None:
    """Programs write many attributes of their own, so only their numbers are worth a word."""
    plain, weighty = [], []
    for column in columns:
        role, name = role_of(column.heading), column.heading.lower()
        if column.group:
            continue
        if column.heading.startswith(KEPT) or (not table.is_sheet and column.heading in ("key", "LinkSpeed")):
            continue
        is_many = "parallel" in name and any(text_of(cell) not in ("1", "1.0") for cell in column.cells.values())
        is_weighty = _BEARS_ON_FIGURES.search(name) or _holds_money(column) or flag_named(column.heading)
        if is_many or (is_weighty and not (role and role[0] in settled)):
            weighty.append(repr(column.heading))
        elif table.is_sheet or all(is_number(text_of(cell)) for cell in column.cells.values()):
            plain.append(repr(column.heading))
    if weighty:
        report.warn(f"not used in the figures: {some(weighty)} (--columns)")
    if plain:
        report.notes.append(f"kept as link details, outside the figures: {some(plain)} (--columns)")
