"""Links and sites from tables of raw values, the same way for every format."""

from collections.abc import Mapping, Sequence
from decimal import Decimal

from core.data.network import Node
from core.io.draft import Draft, DraftLink, Options, Report, some
from core.io.readers.columns import STATUS_WORDS
from core.io.readers.table import Column, Table, text_of
from core.io.readers.values import read_numbers

_AMOUNTS = ("cost", "mtbf", "mttr", "length", "bandwidth")
_ROUNDING = Decimal("1e-4")  # How far a rounded reliability and a failure probability may be from adding up to 1.


def links_of(
    table: Table, roles: Mapping[str, Column], ends: Sequence[tuple[str, str]], options: Options, report: Report
) -> list[DraftLink]:
    links = [DraftLink(place, *pair) for place, pair in zip(table.places, ends, strict=True)]
    numeric = {role: roles[role] for role in (*_AMOUNTS, "reliability", "failure") if role in roles}
    numbers = read_numbers(table, numeric, options, report)
    for role in _AMOUNTS:
        for index, value in numbers.get(role, {}).items():
            setattr(links[index], role, float(value))
    reliabilities, failures = numbers.get("reliability", {}), numbers.get("failure", {})
    for index, failure in ({index: 1 - value for index, value in reliabilities.items()} | failures).items():
        links[index].set_failure(failure)
        if index in reliabilities and index not in failures:
            links[index].reliability = float(reliabilities[index])
        elif index in reliabilities and abs(reliabilities[index] + failure - 1) > _ROUNDING:
            report.faults.append(
                f"{links[index].place}: its reliability and failure probability do not add up to 1; "
                "correct one, or leave one out with --columns failure="
            )
    for index, cell in roles.get("id", Column("")).cells.items():
        links[index].id = text_of(cell)
    for index, cell in roles.get("existing", Column("")).cells.items():
        links[index].existing = STATUS_WORDS.get(text_of(cell).lower())
        if links[index].existing is None:
            report.faults.append(
                f"{links[index].place}: {roles['existing'].heading} is {text_of(cell)[:60]!r}; "
                "write yes or no, or leave the column out with --columns existing="
            )
    return links


def sites_of(
    table: Table, roles: Mapping[str, Column], names: Sequence[str], options: Options, report: Report
) -> Draft:
    """Latitude and longitude win over x and y."""
    axes = next((axes for axes in (("lon", "lat"), ("x", "y")) if all(axis in roles for axis in axes)), ())
    if not axes:
        return Draft(nodes=[Node(name) for name in names])
    xs, ys = read_numbers(table, {axis: roles[axis] for axis in axes}, options, report).values()
    if halves := [names[index] for index in sorted(xs.keys() ^ ys.keys())]:
        report.notes.append(f"dropped the one coordinate of {some(halves)}")
    nodes = [
        Node(name, float(xs[index]), float(ys[index])) if index in xs and index in ys else Node(name)
        for index, name in enumerate(names)
    ]
    is_km = all(roles[axis].heading.lower().rstrip(")]").endswith("km") for axis in axes)
    return Draft(nodes=nodes, coordinates="degrees" if axes[0] == "lon" else "km" if is_km else None)
