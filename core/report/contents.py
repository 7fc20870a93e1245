"""The words and tables of a report, which the page and the workbook lay out each in its own way."""

from dataclasses import dataclass

from core.report import alternatives, plan, summary
from core.report.assumptions import assumptions, requirements
from core.report.findings import Findings
from core.report.reproduction import Step, reproduction
from core.report.tables import Table
from core.report.weak_points import weak_point_lead, weak_points


@dataclass(frozen=True)
class Section:
    id: str
    title: str
    tables: list[Table]
    lead: str = ""


@dataclass(frozen=True)
class Contents:
    kind: str
    name: str
    description: str
    headline: str
    claims: list[summary.Claim]
    figures: list[summary.Figure]
    advice: tuple[str, ...]
    sections: list[Section]
    requirements: list[str]
    assumptions: list[str]
    reproduction: list[Step]


def contents(found: Findings) -> Contents:
    is_plan = bool(found.new_links)
    effect = "Before and after" if is_plan and found.before else "Downtime" if found.design else "Today's network"
    weak = "Weak points that remain" if is_plan else "Weak points"
    sections = [
        _section("build", "What to build", plan.links_to_build(found), plan.sites_to_set_up(found)),
        _section("effect", effect, plan.network_figures(found), plan.site_figures(found)),
        _section("budgets", alternatives.title(found), alternatives.alternatives(found)),
        Section("weak", weak, weak_points(found), weak_point_lead(found)),
    ]
    return Contents(
        kind="Network plan" if found.result or is_plan else "Network analysis",
        name=found.scenario.name,
        description=found.scenario.description,
        headline=summary.headline(found),
        claims=summary.claims(found),
        figures=summary.key_figures(found),
        advice=found.advice,
        sections=[section for section in sections if section.tables or section.lead],
        requirements=requirements(found),
        assumptions=assumptions(found),
        reproduction=reproduction(found),
    )


def _section(id: str, title: str, *tables: Table | None) -> Section:
    return Section(id, title, [table for table in tables if table])
