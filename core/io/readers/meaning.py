"""Links and sites from tables of raw values, the same way for every format."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.data.fields import LINK_ID, LINK_VALUES, SITE_FIELDS, SITE_VALUES, Field
from core.io.draft import Draft, DraftLink, DraftPart, DraftSite, Options, Report, some
from core.io.names import split_names
from core.io.readers.columns import STATUS_WORDS
from core.io.readers.table import Column, Table, text_of
from core.io.readers.values import Numbers, read_numbers

Roles = Mapping[str, Column]
_ROUNDING = Decimal("1e-4")  # How far a rounded reliability and a failure probability may be from adding up to 1.


def links_of(
    table: Table, roles: Roles, ends: Sequence[tuple[str, str]], options: Options, report: Report
) -> list[DraftLink]:
    links = [DraftLink(place, *pair) for place, pair in zip(table.places, ends, strict=True)]
    _fill(links, (LINK_ID, *LINK_VALUES), table, roles, options, report)
    return links


def sites_of(table: Table, roles: Roles, names: Sequence[str], options: Options, report: Report) -> Draft:
    sites = [DraftSite(name) for name in names]
    _fill(sites, SITE_VALUES, table, roles, options, report)
    return Draft(nodes=sites, coordinates=place_sites(sites, table, roles, options, report))


def place_sites(sites: list[DraftSite], table: Table, roles: Roles, options: Options, report: Report) -> str | None:
    """Give the sites their positions, and return the kind of coordinates. Latitude and longitude win over x and y."""
    axes = next((axes for axes in (("lon", "lat"), ("x", "y")) if all(axis in roles for axis in axes)), ())
    if not axes:
        return None
    xs, ys = read_numbers(table, {SITE_FIELDS[axis]: roles[axis] for axis in axes}, options, report).values()
    if halves := [sites[index].name for index in sorted(xs.keys() ^ ys.keys())]:
        report.notes.append(f"dropped the one coordinate of {some(halves)}")
    for index in xs.keys() & ys.keys():
        sites[index].x, sites[index].y = float(xs[index]), float(ys[index])
    is_km = all(roles[axis].heading.lower().rstrip(")]").endswith("km") for axis in axes)
    return "degrees" if axes[0] == "lon" else "km" if is_km else None


def _fill(
    parts: Sequence[DraftPart], fields: Sequence[Field], table: Table, roles: Roles, options: Options, report: Report
) -> None:
    """Give the link or site of each row its values."""
    columns = {field: roles[field.name] for field in fields if field.name in roles}
    numbers = read_numbers(table, {field: columns[field] for field in columns if field.is_number}, options, report)
    _fill_chances(parts, numbers.pop("reliability", {}), numbers.pop("failure", {}), table, report)
    for name, values in numbers.items():
        for index, value in values.items():
            setattr(parts[index], name, float(value))
    for field, column in columns.items():
        if not field.is_number:
            _fill_words(parts, field, column, table, report)


def _fill_chances(
    parts: Sequence[DraftPart], reliabilities: Numbers, failures: Numbers, table: Table, report: Report
) -> None:
    """Where a row has both, the failure probability wins, as it holds more digits."""
    for index, reliability in reliabilities.items():
        if index not in failures:
            parts[index].set_reliability(reliability)
        elif abs(reliability + failures[index] - 1) > _ROUNDING:
            report.faults.append(
                f"{table.places[index]}: its reliability and failure probability do not add up to 1; "
                "correct one, or leave one out with --columns failure="
            )
    for index, failure in failures.items():
        parts[index].set_failure(failure)


def _fill_words(parts: Sequence[DraftPart], field: Field, column: Column, table: Table, report: Report) -> None:
    for index, cell in column.cells.items():
        text = text_of(cell)
        if field.kind == "name":
            setattr(parts[index], field.name, text)
        elif field.kind == "names":
            setattr(parts[index], field.name, tuple(split_names(text)))
        elif text.lower() in STATUS_WORDS:
            setattr(parts[index], field.name, STATUS_WORDS[text.lower()])
        else:
            report.faults.append(
                f"{table.places[index]}: {column.heading} is {text[:60]!r}; "
                f"write yes or no, or leave the column out with --columns {field.name}="
            )
