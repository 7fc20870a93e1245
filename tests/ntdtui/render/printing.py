"""Renderables as the text that a terminal would show, and designs with chosen figures."""

import io

from rich.console import Console

from core import Design, Link, Network, Objective, Result, Scenario, Status
from core.report.findings import Findings
from ntdtui.render.report import report

SCENARIO = Scenario(name="pair", network=Network([Link("A", "B", 1, 0.9)]))


def printed(renderable, width=80, encoding="utf-8"):
    stream = io.TextIOWrapper(io.BytesIO(), encoding, newline="")
    Console(file=stream, width=width, color_system=None).print(renderable)
    stream.seek(0)
    return "".join(line.rstrip() + "\n" for line in stream)


def words(renderable, width=80):
    """The text with its layout taken out."""
    return " ".join(printed(renderable, width).split())


def report_of(answer, scenario=SCENARIO, full=False, **known):
    return report(Findings.of(scenario, answer, **{"technical": full} | known), full)


def design(cost=10, failure=0.01, bandwidth=None, links=(), interval=None):
    return Design(tuple(links), cost, 1 - failure, failure, bandwidth, interval)


def result(status=Status.FEASIBLE, objective=Objective.MIN_COST, method="auto", **fields):
    return Result(status=status, objective=objective, method=method, **fields)
