"""A scenario as a file that needs no other: a line for each site, link and risk, with every value spelled out."""

import json
import textwrap
from collections.abc import Iterator, Mapping
from dataclasses import fields, replace

from core.data.demand import Demand
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Design
from core.data.route import wkt
from core.data.scenario import Scenario
from core.data.settings import Settings
from core.io.figures import reliability_of
from core.io.names import printable
from core.io.numbers import compact
from core.io.writers.fields import link_fields, risk_fields, site_fields


def scenario_text(scenario: Scenario, design: Design | None = None) -> str:
    """Where the values came from, and the figures of the design that the scenario holds, go into comments."""
    head = {"format": 1, "name": scenario.name} | (
        {"description": scenario.description} if scenario.description else {}
    )
    currency = {"currency": scenario.currency} if scenario.currency else {}
    blocks = [
        list(_comments(scenario, design)),
        _assignments(head),
        ["[problem]", *(_problem(scenario.problem) or ["# max_cost = 100", "# min_reliability = 0.9999"])],
        ["[solver]", *solver] if (solver := _changed(scenario.settings)) else [],
        ["[network]", *_assignments(currency), *_nodes(scenario.network), *_links(scenario), *_risks(scenario.network)],
    ]
    return "\n\n".join("\n".join(block) for block in blocks if block) + "\n"


def _comments(scenario: Scenario, design: Design | None) -> Iterator[str]:
    lines = [f"From {', '.join(source.name for source in scenario.sources)}."] if scenario.sources else []
    if design:
        figures = f"cost {compact(design.cost)}, reliability {_reliability(design)} ({design.evaluation})"
        lines.append(f"The links of one design: {figures}.")
    for line in [*lines, *(f"On reading: {note}." for note in scenario.notes)]:
        yield from textwrap.wrap(printable(line), 118, initial_indent="# ", subsequent_indent="#   ")


def _reliability(design: Design) -> str:
    """Fifteen digits, unless they would round a design that can fail to 1."""
    digits = f"{design.reliability:.15g}"
    return reliability_of(design) if digits == "1" else digits


def _problem(problem: Problem) -> list[str]:
    demands = _array("demands", list(map(_demand, problem.demands))) if problem.demands else []
    return [*_changed(replace(problem, demands=())), *demands]


def _demand(demand: Demand) -> dict:
    values = {"from": demand.source, "to": demand.target, "traffic": demand.traffic}
    limits = {"min_reliability": demand.min_reliability, "max_delay": demand.max_delay}
    return values | {name: limit for name, limit in limits.items() if limit is not None}


def _changed(table: Problem | Settings) -> list[str]:
    values = {field.name: getattr(table, field.name) for field in fields(table)}
    return _assignments({name: value for name, value in values.items() if value != getattr(type(table)(), name)})


def _nodes(network: Network) -> list[str]:
    """Left out if the links say it all."""
    sites = [{"name": node.name, **site_fields(node, network.geographic)} for node in network.nodes]
    ends = dict.fromkeys(end for link in network.links for end in (link.source, link.target))
    return [] if sites == [{"name": name} for name in ends] else _array("nodes", sites)


def _links(scenario: Scenario) -> list[str]:
    """Each has its id, even one that is its position, so that a rule keeps its link when lines are moved."""
    links: list[dict] = [
        {
            **link_fields(link),
            "details": scenario.details.get(link.id) or False,
            "route": wkt([link.route]) if link.route else False,
        }
        for link in scenario.network.links
    ]
    return _array("links", links)


def _risks(network: Network) -> list[str]:
    return _array("risks", list(map(risk_fields, network.risks))) if network.risks else []


def _array(name: str, tables: list[dict]) -> list[str]:
    tables = [{key: value for key, value in table.items() if value is not False} for table in tables]
    # Written directly, since tomlkit is slow over thousands of links and there are no comments to keep.
    return [f"{name} = [", *(f"  {{ {', '.join(_assignments(table))} }}," for table in tables), "]"]


def _assignments(values: Mapping[str, object]) -> list[str]:
    return [f"{name} = {_value(value)}" for name, value in values.items()]


def _value(value: object) -> str:
    if isinstance(value, tuple | list):
        return f"[{', '.join(map(_value, value))}]"
    if isinstance(value, Mapping):
        return f"{{ {', '.join(f'{_value(name)} = {_value(text)}' for name, text in value.items())} }}"
    if isinstance(value, str):  # JSON's escapes are also TOML's.
        quoted = json.dumps(value, ensure_ascii=False)
        return (
            quoted
            if quoted.isprintable()
            else "".join(char if char.isprintable() else _escaped(char) for char in quoted)
        )
    return json.dumps(compact(value) if isinstance(value, float) else value)


def _escaped(char: str) -> str:
    return "\ufffd" if "\ud800" <= char <= "\udfff" else f"\\U{ord(char):08x}"
