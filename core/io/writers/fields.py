"""What the writers share: the values of a link and a site, under the names that the readers know."""

import re
from collections.abc import Iterable
from functools import lru_cache
from html import escape
from typing import Any

from core.data.fields import LINK_ATTRIBUTES, SITE_ATTRIBUTES, Field
from core.data.parts import Link, Node, Risk
from core.data.route import wkt
from core.data.scenario import Scenario
from core.io.build.choices import doubt_about
from core.io.draft import pair_of
from core.io.names import join_names, printable
from core.io.numbers import compact
from core.io.readers.headings import KEPT, Match, role_of
from core.io.records.text import json_line

Value = str | int | float | bool | tuple[str, ...]


def link_fields(link: Link) -> dict[str, Value]:
    return {"id": link.id, "from": link.source, "to": link.target, **attributes(link, LINK_ATTRIBUTES)}


def site_fields(node: Node, geographic: bool) -> dict[str, Value]:
    """A site's position and other values, without its name."""
    values = attributes(node, SITE_ATTRIBUTES)
    if node.x is None or node.y is None:
        return values
    x, y = compact(node.x), compact(node.y)
    return {"lat": y, "lon": x, **values} if geographic else {"x": x, "y": y, **values}


def risk_fields(risk: Risk) -> dict[str, Value]:
    """A risk without its members, since each of them names it."""
    figure = {"reliability": risk.reliability} if risk.failure is None else {"failure": risk.failure}
    values: dict[str, Value] = {"name": risk.name, **{name: compact(value) for name, value in figure.items()}}
    if risk.mttr is not None:
        values["mttr"] = compact(risk.mttr)
    if risk.routes:
        values |= {"length": compact(risk.length or 0.0), "route": wkt(risk.routes)}
    return values


def listed_risks(scenario: Scenario) -> dict[str, list[dict[str, Value]]]:
    """The risks as an attribute of a graph; nothing for a network without any."""
    return {"risks": list(map(risk_fields, risks))} if (risks := scenario.network.risks) else {}


def risks_text(scenario: Scenario) -> str:
    """The risks as JSON, for the formats whose values are not lists."""
    return f"[{', '.join(json_line(risk_fields(risk)) for risk in scenario.network.risks)}]"


def attributes(part: Link | Node, fields: Iterable[Field]) -> dict[str, Value]:
    """The values that a link or site has. A failure probability stands in for a reliability that cannot hold it."""
    values: dict[str, Any] = {}
    for field in fields:
        value = getattr(part, field.name)
        if field.is_number and value is not None:
            values[field.name] = compact(value)
        elif value or (field.name == "existing" and isinstance(part, Link)):
            values[field.name] = value
    if "failure" in values:
        values.pop("reliability", None)
    return values


def flat(values: dict[str, Value]) -> dict[str, Value]:
    """The values with each list of names as one text, for the formats whose values are not lists."""
    return {name: join_names(value) if isinstance(value, tuple) else value for name, value in values.items()}


def one_way_fields(scenario: Scenario) -> list[dict[str, Value]]:
    """The flat values of each link. Parallel links all point one way, or reading them back could merge them."""
    first: dict[frozenset[str], dict[str, Value]] = {}
    idle = _idle_roles(scenario)
    return [
        flat(link_fields(link))
        | first.setdefault(pair_of(link), {"from": link.source, "to": link.target})
        | user_fields(scenario, link, idle)
        for link in scenario.network.links
    ]


def _idle_roles(scenario: Scenario) -> frozenset[str]:
    """The roles that a column of the user's would not be given on reading back, so that it can keep its heading."""
    links = scenario.network.links
    options = [
        (heading, text, pair_of(link))
        for link in links
        for heading, text in scenario.details.get(link.id, {}).items()
        if role_of(heading) == ("choice", Match.WHOLE)
    ]
    is_no_choice = doubt_about([option[1:] for option in options]) and all(option[0] != "choice" for option in options)
    is_idle = {
        "risks": not scenario.network.risks,
        "choice": is_no_choice and not scenario.network.choices,
        "delay": all(link.delay is None for link in links),
    }
    return frozenset(role for role in is_idle if is_idle[role])


def user_fields(scenario: Scenario, link: Link, idle: frozenset[str] = frozenset()) -> dict[str, Value]:
    """The currency, and the link's other columns."""
    details = scenario.details.get(link.id, {})
    currency: dict[str, Value] = {"currency": scenario.currency} if scenario.currency else {}
    return currency | {_kept(heading, idle): text for heading, text in details.items()}


@lru_cache(maxsize=4096)
def _kept(heading: str, idle: frozenset[str]) -> str:
    """A heading that would be read back as a figure or a unit is marked as only kept."""
    role = role_of(heading)
    is_taken = (role and role[0] not in idle) or re.search(
        r"(?i)units?\W*$|currency|uom|einheit|währung|^(duration|key)$|0$", heading
    )
    return KEPT + heading if is_taken else heading


def spelled(value: Value) -> str:
    return str(value).lower() if isinstance(value, bool) else str(value)


def xml_text(text: str) -> str:
    """Safe in an element and in a quoted attribute."""
    return escape(printable(text))
