"""The public types as rows for a data frame. Columns are named after attributes, and hold unrounded values."""

from collections.abc import Iterable
from dataclasses import fields
from typing import Any

from core.analysis.knee import knee
from core.data.analysis import Addition, Analysis, Cause, Cut, Importance
from core.data.arguments import described
from core.data.demand import Demand, Service
from core.data.errors import InputError
from core.data.loads import LinkLoad
from core.data.network import Network
from core.data.parts import Link, Node, Risk
from core.data.result import Design, Result
from core.data.scenario import Scenario
from core.data.sensitivity import Draw, LinkChoice

Row = dict[str, Any]
_DESIGN_FIGURES = (
    "cost reliability unreliability downtime bandwidth delay hops throughput sites evaluation upfront total_cost "
    "outages_a_year"
)


def rows_of(source: object) -> list[Row]:
    match source:
        case Network() | Design():
            rows = [_row(link) for link in source.links]
        case Scenario():
            rows = [_with_details(link, source) for link in source.network.links]
        case Result():
            rows = _designs(source)
        case Analysis():
            rows = _findings(source)
        case Iterable() if not isinstance(source, str):
            rows = [_row(item) for item in source]
        case _:
            raise InputError(f"there are no rows in {described(source)}; pass a network, an answer or one of its lists")
    blank = dict.fromkeys(column for row in rows for column in row)
    return [blank | row for row in rows]


def _row(item: object) -> Row:
    match item:
        case Link():
            return _ends(item) | _fields(item, but="failure") | _named(item, "unreliability price")
        case Node() | Risk():
            return _fields(item, but="failure") | _named(item, "unreliability")
        case Demand() | Draw():
            return _fields(item)
        case Service():
            return _fields(item, but="interval") | _named(item, "downtime") | _interval(item)
        case Design():
            new = tuple(link.id for link in item.links if not link.existing)
            links = {"link_ids": item.link_ids, "new_link_ids": new}
            is_estimated = any(link.has_estimated_price for link in item.links)
            figures = _named(item, _DESIGN_FIGURES) | _interval(item)
            return figures | {"guaranteed": item.guaranteed, "cost_estimated": is_estimated} | links
        case Importance():
            return _ends(item.link) | _named(item, "downtime birnbaum estimated")
        case Cause():
            kind = "site" if isinstance(item.part, Node) else "risk"
            return {"kind": kind, "name": item.part.name} | _named(item, "downtime birnbaum estimated")
        case Addition():
            figures = _named(
                item, "cost site_cost rent_cost gain unreliability downtime_saved saved_per_cost estimated"
            )
            replaces = item.replaces.id if item.replaces else None
            return _ends(item.link) | figures | {"cost_estimated": item.link.has_estimated_price, "replaces": replaces}
        case LinkLoad():
            return _ends(item.link) | {"bandwidth": item.link.bandwidth} | _named(item, "normal worst")
        case LinkChoice():
            return _ends(item.link) | _named(item, "in_plan share is_close_call")
        case Cut():
            ids = tuple(link.id for link in item.links)
            return {"link_ids": ids} | _named(item, "sites risks probability downtime isolated")
    raise InputError(f"there is no row for {described(item)}; pass a network, an answer or one of its lists")


def _with_details(link: Link, scenario: Scenario) -> Row:
    """A column of the user's never takes the place of one of ours."""
    row, details = _row(link), scenario.details.get(link.id, {})
    return row | {f"{heading} (file)" if heading in row else heading: text for heading, text in details.items()}


def _designs(result: Result) -> list[Row]:
    if result.phases:
        return [{"year": year} | _row(design) for year, design in enumerate(result.phases, 1)]
    if not result.front:
        return [_row(result.design)] if result.design else []
    bend = knee(result)
    return [_row(design) | {"knee": design is bend, "pick": _is_pick(design, result)} for design in result.front]


def _is_pick(design: Design, result: Result) -> bool:
    return result.design is not None and design.link_ids == result.design.link_ids


def _findings(analysis: Analysis) -> list[Row]:
    """All of its lists in one table, whose first column says which list a row is from."""
    lists = {
        "critical_links": map(_ends, analysis.critical_links),
        "critical_sites": ({"kind": "site", "name": name} for name in analysis.critical_sites),
        "critical_risks": ({"kind": "risk", "name": name} for name in analysis.critical_risks),
        **{name: map(_row, getattr(analysis, name)) for name in ("importance", "causes", "cuts", "additions")},
    }
    return [{"finding": name} | row for name, rows in lists.items() for row in rows]


def _ends(link: Link) -> Row:
    return _named(link, "id source target")


def _interval(item: Design | Service) -> Row:
    low, high = item.interval or (None, None)
    return {"unreliability_low": low, "unreliability_high": high}


def _named(item: object, names: str) -> Row:
    return {name: getattr(item, name) for name in names.split()}


def _fields(item: Any, but: str = "") -> Row:
    return {
        field.name: getattr(item, field.name) for field in fields(item) if field.name not in (but, "route", "routes")
    }
