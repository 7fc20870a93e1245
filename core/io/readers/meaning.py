"""Links and sites from tables of raw values, the same way for every format."""

from collections import Counter, defaultdict
from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.data.errors import InputError
from core.data.fields import LINK_ID, LINK_VALUES, RENTS, SITE_FIELDS, SITE_VALUES, Field
from core.io import limits
from core.io.draft import Draft, DraftLink, DraftPart, DraftSite, GroupCell, Options, RentColumn, Report, counted, some
from core.io.names import split_names
from core.io.numbers import nearest_float
from core.io.readers.headings import KEPT, Match, parse_heading, role_of
from core.io.readers.status_flags import apply_flags, inverted, is_negative
from core.io.readers.statuses import fill_statuses, meaning_of
from core.io.readers.table import Column, Table, text_of
from core.io.readers.values import Numbers, read_numbers
from core.io.scenario.typed import floor_of_downtime

Roles = Mapping[str, Column]
_ROUNDING = Decimal("1e-4")  # How far a rounded reliability and a failure probability may be from adding up to 1.


def links_of(
    table: Table,
    roles: Roles,
    others: Sequence[Column],
    ends: Sequence[tuple[str, str]],
    options: Options,
    report: Report,
) -> list[DraftLink]:
    """The link of each row. `others` are the columns that have no role, and that each link keeps as its details."""
    links = [DraftLink(place, *pair) for place, pair in zip(table.places, ends, strict=True)]
    fields = [field for field in (LINK_ID, *LINK_VALUES) if field.name != "existing"]
    numbers = fill_values(links, fields, table, roles, options, report)
    check_outages(roles, options)
    if options.link_reliability is None:
        check_chances(numbers, roles, options, report)
    statuses = roles.get("existing")
    if statuses and is_negative(statuses, options):
        statuses, flags = inverted(statuses), [statuses, *others]
    else:
        flags = list(others)
    if statuses:
        fill_statuses(links, statuses, table, options, report)
    is_export = all(name in roles and roles[name].heading == name for name in ("id", "cost", "existing"))
    apply_flags(links, flags, is_export, options, report)
    for index in () if is_export else numbers.get("length", Numbers()).bare:  # ntd's own exports are in km.
        links[index].has_bare_length = True
    if (bandwidths := numbers.get("bandwidth")) and bandwidths.gigabits:
        for index in bandwidths:
            links[index].bandwidth_scale = bandwidths.gigabits
    for name in (name for name in RENTS if name in roles):
        is_stated = options.states(name) or roles[name].heading == name
        column = RentColumn(roles[name].heading, numbers[name].money, is_stated)
        for index in numbers[name]:
            links[index].rent_columns = {**links[index].rent_columns, name: column}
    _keep_details(links, others)
    _keep_groups(links, others, is_export)
    return links


def _keep_groups(parts: Sequence[DraftPart], columns: Sequence[Column], is_export: bool = False) -> None:
    groups = [column for column in columns if column.group]
    limits.RISK_COLUMNS.check(len(groups))
    for column in groups:
        is_stated = column.is_stated or (is_export and column.heading == column.group == "choice")
        for index, cell in column.cells.items():
            parts[index].group_cells += (GroupCell(column.group, column.heading, text_of(cell), is_stated),)


def _keep_details(links: list[DraftLink], columns: Sequence[Column]) -> None:
    details: dict[int, dict[str, str]] = defaultdict(dict)
    uses = Counter[str]()
    for column in columns:
        heading = column.heading.removeprefix(KEPT)
        uses[heading] += 1
        heading += f" ({uses[heading]})" if uses[heading] > 1 else ""
        for index, cell in column.cells.items():
            details[index][heading] = text_of(cell)
    for index, own in details.items():
        links[index].details = own


def check_outages(roles: Roles, options: Options, prefix: str = "") -> None:
    """Refuse headings with two usual meanings, where nothing tells which. `prefix` leads the roles in `columns`."""
    rate, downtime = roles.get("outage_rate"), roles.get("downtime")
    if "reliability" in roles or "failure" in roles or "mttr" in roles:
        return
    if options.states(prefix + ("downtime" if downtime else "outage_rate")):
        return
    if downtime and (rate or "mtbf" in roles) and not _has_period(downtime):
        raise InputError(
            f"{downtime.heading!r} may be that of a year or of each outage; say which with "
            f'--columns "{prefix}downtime={downtime.heading}" or "{prefix}mttr={downtime.heading}"'
        )
    if rate and not downtime and "mtbf" not in roles and not _has_period(rate):
        raise InputError(
            f"{rate.heading!r} may be failures a year or the probability of being down; say which with "
            f'--columns "{prefix}outage_rate={rate.heading}" or "{prefix}failure={rate.heading}"'
        )


def _has_period(column: Column) -> bool:
    heading = parse_heading(column.heading)
    return heading.times_a_year is not None or heading.unit == "fit"


def check_chances(
    numbers: Mapping[str, Numbers], roles: Roles, options: Options, report: Report, prefix: str = ""
) -> None:
    """Parts that are all down most of the time suggest that the column holds the opposite, or something else."""
    for role, other in (("reliability", "failure"), ("failure", "reliability")):
        values = numbers.get(role, Numbers()).values()
        if not values or options.states(prefix + role):
            continue
        if max(values) >= 0.5 if other == "failure" else min(values) <= 0.5:
            continue
        heading = roles[role].heading
        doubt = f"with {heading!r} as the {role}, every {prefix.strip('_') or 'link'} is down more often than up"
        remedy = (
            f'--columns "{prefix}{other}={heading}", or "{prefix}{role}={heading}", or {prefix}{role}= to leave it out'
        )
        if role_of(heading) == (role, Match.GUESS):
            report.faults.append(f"{doubt}; say what it holds with {remedy}")
        else:
            report.warn(f"{doubt} ({remedy})")


def sites_of(table: Table, roles: Roles, names: Sequence[str], options: Options, report: Report) -> Draft:
    sites = [DraftSite(name) for name in names]
    for site, place in zip(sites, table.places, strict=True):
        site.place = place
    fill_values(sites, SITE_VALUES, table, roles, options, report)
    for site in sites:
        site.min_reliability = stricter_floor(site.min_reliability, site.max_downtime, site.where, report)
    _keep_groups(sites, table.columns)
    is_priced = table.is_sheet and "cost" in roles and "cost" not in options.site_defaults
    if is_priced and (free := [site.name for site in sites if site.cost is None and not site.existing]):
        report.warn(f"cost of {counted(len(free), 'site')}: none is given, so free ({some(free, 3)}; --site-cost)")
    return Draft(nodes=sites, coordinates=place_sites(sites, table, roles, options, report))


def stricter_floor(reliability: float | None, hours: float | None, place: str, report: Report) -> float | None:
    """The floor of a row that may give both a reliability and a downtime a year."""
    floors = [] if reliability is None else [reliability]
    if hours is not None:
        try:
            floors.append(floor_of_downtime(f"{hours:.12e} h"))
        except ValueError as error:
            report.faults.append(f"{place}: its downtime is {hours:g} hours a year; {error}")
    return max(floors, default=None)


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


def fill_values(
    parts: Sequence[DraftPart], fields: Sequence[Field], table: Table, roles: Roles, options: Options, report: Report
) -> dict[str, Numbers]:
    """Give the part of each row its values, and return those that are numbers."""
    columns = {field: roles[field.name] for field in fields if field.name in roles}
    numbers = read_numbers(table, {field: columns[field] for field in columns if field.is_number}, options, report)
    _fill_chances(parts, numbers.get("reliability", Numbers()), numbers.get("failure", Numbers()), table, report)
    for name in numbers.keys() - {"reliability", "failure"}:
        for index, value in numbers[name].items():
            setattr(parts[index], name, nearest_float(value))
    for field, column in columns.items():
        if not field.is_number:
            _fill_words(parts, field, column, table, report)
    return numbers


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
        elif meaning := meaning_of(text):
            setattr(parts[index], field.name, meaning in ("built", "running"))
        else:
            report.faults.append(
                f"{table.places[index]}: {column.heading} is {text[:60]!r}; "
                f"write yes or no, or leave the column out with --columns {field.name}="
            )
