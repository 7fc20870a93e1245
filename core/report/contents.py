"""The words and tables of a report. Every output shows the same sections, each in its own way."""

from dataclasses import dataclass
from typing import NamedTuple

from core.report import summary, verdict
from core.report.assumptions import assumptions, requirements
from core.report.findings import Findings
from core.report.reproduction import Step, reproduction
from core.report.sections.alternatives import Alternatives
from core.report.sections.breaches import Breaches
from core.report.sections.effect import Effect
from core.report.sections.loads import TrafficLoads
from core.report.sections.outages import Outages
from core.report.sections.plan import Plan
from core.report.sections.proposals import Proposals
from core.report.sections.schedule import Order, Phases
from core.report.sections.section import Section
from core.report.sections.sensitivity import HowSure
from core.report.sections.sites import SiteDowntimes
from core.report.sections.trenches import Trenches
from core.report.sections.weak_points import WeakPoints
from core.report.sections.worth import Worth
from core.report.tables import Claim, Table

SECTIONS: list[type[Section]] = [
    Proposals,
    Plan,
    Effect,
    Worth,
    Phases,
    Order,
    Breaches,
    SiteDowntimes,
    Outages,
    HowSure,
    Alternatives,
    WeakPoints,
    TrafficLoads,
    Trenches,
]


class Chapter(NamedTuple):
    """What one section has to say."""

    id: str
    title: str
    tables: list[Table]


def chapters(found: Findings) -> list[Chapter]:
    """A section that has no rows is left out."""
    made = []
    for kind in SECTIONS:
        section = kind(found)
        if tables := [table for table in section.tables() if table.items]:
            made.append(Chapter(section.id, section.title() or tables[0].title, tables))
    return made


@dataclass(frozen=True)
class Contents:
    """All of a document, which is read without the command at hand and so says more than the terminal."""

    kind: str
    name: str
    description: str
    headline: str
    claims: list[Claim]
    figures: list[summary.Figure]
    advice: tuple[str, ...]
    chapters: list[Chapter]
    requirements: list[str]
    assumptions: list[str]
    reproduction: list[Step]


def contents(found: Findings) -> Contents:
    return Contents(
        kind="Network plan" if found.result or found.is_change else "Network analysis",
        name=found.scenario.name,
        description=found.scenario.description,
        headline=" ".join(summary.headline(found)),
        claims=[*verdict.claims(found), *verdict.explanations(found)],
        figures=summary.key_figures(found),
        advice=found.advice,
        chapters=chapters(found),
        requirements=requirements(found),
        assumptions=assumptions(found),
        reproduction=reproduction(found),
    )
