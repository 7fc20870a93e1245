"""Columns whose heading often means something else, such as a site's cost or a link's delay. Their values decide."""

from collections.abc import Mapping

from core.data.fields import Field
from core.data.units import HOURS
from core.io.draft import Options, Report
from core.io.key_names import in_words
from core.io.readers.headings import Match, parse_heading
from core.io.readers.statuses import meaning_of
from core.io.readers.table import Column, Table, text_of
from core.io.readers.values import read_numbers

_SELDOM_USED = ("delay", "weight")  # One bad cell in these is no reason to refuse a file for other problems.
_FLOORS = ("min_reliability", "max_downtime")
_EFFECTS = {
    "cost": "set-up cost",
    "existing": "being set up already",
    "failure": "probability of being down",
    **dict.fromkeys(_FLOORS, "SLA"),
}


def bears_out(column: Column, field: Field, table: Table, options: Options, report: Report) -> bool:
    """Whether a column holds what its heading says. One slip among its values is a fault, and no reason to doubt."""
    if field.kind == "switch":
        return all(meaning_of(text_of(cell)) for cell in column.cells.values())
    heading = parse_heading(column.heading)
    if field.name == "cost" and (heading.times_a_year or "/" in heading.unit):  # A rent, or the price of power.
        return False
    if field.name == "outage_rate" and not heading.times_a_year and heading.unit != "fit":
        return False
    if field.name in _SELDOM_USED and heading.unit and heading.unit not in field.unit.scales:
        return False
    if field.name == "min_reliability" and heading.unit.partition("/")[0] in HOURS.scales:  # The time to repair.
        return False
    trial = Report()
    values = read_numbers(table, {field: column}, options, trial)[field.name].values()
    if not values or len(trial.faults) > (0 if field.name in _SELDOM_USED else len(values) / 2):
        return False
    if field.kind == "probability" and column.heading == field.name and not (table.is_sheet or trial.faults):
        return True  # As ntd writes it, however unlikely the figures.
    if field.name in ("reliability", "min_reliability"):
        return max(values) >= 0.5 and set(values) != {0, 1}
    if field.name == "failure":
        return bool(trial.faults) or (min(values) <= 0.5 and set(values) != {0, 1})
    return not report.currencies or trial.currencies.keys() <= report.currencies.keys()


def is_wanted(role: str, match: Match, has_costs: bool) -> bool:
    """A site's status matters only where sites have a cost."""
    return role != "existing" or match is Match.WHOLE or has_costs


def hold_back_faults(taken: Mapping[str, Column], doubted: Mapping[str, Column], report: Report) -> None:
    """A problem that needs delays or weights must not go on with assumed ones beside a column that gives them."""
    for role in _SELDOM_USED:
        if role in doubted and role not in taken:
            heading, key = doubted[role].heading, "site_weight" if role == "weight" else role
            report.when_used(role).faults.append(
                f"the problem needs each {role}, and {heading!r} does not read as one; "
                f'--columns "{key}={heading}" shows the cell or the unit, and {key}= leaves it out'
            )


def note_site_columns(taken: Mapping[str, Column], doubted: Mapping[str, Column], table: Table, report: Report) -> None:
    """A table of sites is often an inventory that was made for something else, so the reading is always said."""
    for role, column in taken.items():
        if role not in _SELDOM_USED:
            is_plain = role in ("mttr", "existing", *_FLOORS) or (column.heading == role and not table.is_sheet)
            note = report.notes.append if is_plain else report.warn
            effect = _EFFECTS.get(role) or in_words(role)
            note(f"read {column.heading!r} as the sites' {effect} (--columns site_{role}= leaves it out)")
        elif column.heading != role:
            report.notes.append(f"read {column.heading!r} as the sites' {role} (--columns site_{role}= leaves it out)")
    for role, column in doubted.items():
        if role not in taken:
            note = report.notes.append if role in _SELDOM_USED else report.warn
            note(
                f"not used in the figures: the sites' {column.heading!r}, which does not read as their "
                f'{_EFFECTS.get(role) or in_words(role)} (--columns "site_{role}={column.heading}")'
            )
