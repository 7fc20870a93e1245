"""The top of a report: what to build and what that achieves, in a sentence or two and in key figures."""

from dataclasses import dataclass

from core.data.analysis import Analysis
from core.data.failures import can_terminals_fail
from core.data.money import rent_change
from core.data.result import Design, Status
from core.io import figures
from core.io.draft import counted
from core.report import cells, money
from core.report.assumptions import between
from core.report.designs import is_split
from core.report.findings import Findings
from core.report.sections.weak_points import single_point_count, suggestions
from core.report.words import ends, sentence


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str = ""


def headline(found: Findings) -> list[str]:
    """The recommendation, the effect of links that the user gave, or the gist of an analysis."""
    design, result = found.design, found.result
    if design is None and result and result.status is Status.INFEASIBLE:
        return ["No plan can meet these requirements."]
    if design is None:
        return ["No plan was found that meets the requirements."]
    if isinstance(found.answer, Analysis):
        return [weakness(found, found.answer), *_next_link(found)]
    links, price = counted(len(found.new_links), "link"), figures.price(design, found.scenario.cost_unit)
    price += f" a {found.scenario.price_period}" if found.scenario.price_period else ""
    sites = counted(len(design.sites), "site") if design.sites else ""
    if found.is_change and (found.scenario.network.has_rents or found.cancelled):
        said = [_actions(found, sites), money.bill(found.scenario, design)]
    elif not found.new_links:
        said = ["Build nothing."] if result else []
    elif result:
        said = [f"Build {links} and set up {sites} for {price}." if sites else f"Build {links} for {price}."]
    else:
        said = [
            f"Building {links} and setting up {sites} costs {price}." if sites else f"Building {links} costs {price}."
        ]
    if found.proposals:
        said.insert(0, f"Of {counted(len(found.proposals), 'proposal')}, this is the last.")
    return [*said, effect(found, design)]


def _actions(found: Findings, sites: str) -> str:
    steps = {
        "build": counted(len(found.new_links), "link") if found.new_links else "",
        "set up": sites,
        "cancel": counted(len(found.cancelled), "lease") if found.cancelled else "",
    }
    text = " and ".join(f"{verb} {what}" for verb, what in steps.items() if what)
    return sentence(text) if found.result else f"The proposal is to {text}."


def effect(found: Findings, design: Design) -> str:
    """The design's downtime, against that of the existing links if there are any."""
    change = _downtime_change(found.before, design, found.downtime_label)
    if found.scenario.problem.uses_bandwidth and design.bandwidth is not None:
        return f"{change}, with a bandwidth of {figures.bandwidth(design.bandwidth, found.scenario.bandwidth_unit)}."
    return f"{change}."


def _downtime_change(before: Design | None, design: Design, label: str) -> str:
    name, now = label.capitalize(), figures.yearly_downtime(design)
    if design.reliability == 0 and not design.interval:
        return "The network stays down all year" if before else "The network is down all year"
    if before is None:
        return (
            f"{name} is {now}" if design.unreliability or design.interval else "It is never down, by the figures given"
        )
    if before.reliability == 0 and not before.interval:
        return f"The sites are then connected, and {label} is {now}"
    was = figures.downtime_of(before)
    if was == figures.downtime_of(design):
        return f"{name} stays at {now}"
    if (saved := cells.saving(before, design).text) and not figures.is_rough(design):
        return f"{name} falls {saved}, from {was} to {now}"
    return f"{name} goes from {was} to {now}"


def weakness(found: Findings, analysis: Analysis) -> str:
    """The gist of an analysis."""
    scenario, design = found.scenario, analysis.design
    where = between(scenario.problem)
    if is_split(scenario, design):
        return f"Not connected: reliability is 0 {where}."
    down = f"{found.downtime_label.capitalize()} is {figures.yearly_downtime(design)}"
    if not (design.unreliability or design.interval):
        down = "Never down"
    if not analysis.connected:  # No single points are looked for in a network that is in pieces.
        return f"{down} {where}."
    weak = single_point_count(analysis)
    points = f"{counted(weak, 'single point')} of failure" if weak else "no single point of failure"
    if scenario.problem.terminal_failures == "count" and can_terminals_fail(scenario.network, scenario.problem):
        points += " besides the terminals themselves"
    return f"{down} {where}, with {points}."


def _next_link(found: Findings) -> list[str]:
    """What an analysis recommends, if anything."""
    if not (additions := suggestions(found)):
        return []
    best = additions[0]
    price = figures.with_currency(figures.marked_cost(best.cost, [best.link]), found.scenario.cost_unit)
    price += f" over {money.years(found.scenario.problem)}" if best.rent_cost else ""
    saved = cells.time(best.downtime_saved, figures.DOWN, best.estimated).text
    return [f"Building {ends(best.link)} for {price} would save {saved} a year."]


def key_figures(found: Findings) -> list[Figure]:
    if (design := found.shown) is None:
        return []
    scenario, made = found.scenario, []
    before = found.before if found.is_change else None
    if found.is_change and scenario.network.has_rents:
        once, rent = money.one_off(design), rent_change(scenario.network, design.links)
        remark = f"{figures.money(once, scenario.cost_unit)} once, {figures.money(rent, scenario.cost_unit)} a month"
        made.append(
            Figure(f"Cost over {money.years(scenario.problem)}", figures.price(design, scenario.cost_unit), remark)
        )
    elif found.new_links:
        budget = scenario.problem.max_cost
        remark = counted(len(found.new_links), "link")
        remark += "" if budget is None else f", budget {figures.money(budget, scenario.cost_unit)}"
        made.append(Figure("Cost", figures.price(design, scenario.cost_unit), remark))
    today = "" if found.design else "today's network"
    downtime = f"{found.downtime_label.capitalize()} a year"
    for label, figure in ((downtime, figures.downtime_of), ("Availability", figures.availability_of)):
        made.append(Figure(label, figure(design), f"today {figure(before)}" if before else today))
    if scenario.problem.uses_bandwidth and design.bandwidth is not None:
        remark = f"today {figures.bandwidth(before.bandwidth)}" if before and before.bandwidth is not None else today
        made.append(Figure("Bandwidth", figures.bandwidth(design.bandwidth, scenario.bandwidth_unit), remark))
    if found.analysis and found.analysis.connected and design.reliability > 0:
        remark = "remaining" if found.new_links else today
        made.append(Figure("Single points of failure", f"{single_point_count(found.analysis):,}", remark))
    return made
