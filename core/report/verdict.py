"""What an answer amounts to: whether it is proven, keeps to the limits, and rests on estimates."""

import re
from collections.abc import Iterator

from core.data.analysis import Analysis
from core.data.problem import Objective
from core.data.quantities import total
from core.data.result import CONFIDENCE, Design, Result, Status
from core.data.scenario import Scenario
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.draft import CANNOT_FAIL, MAP_IN_PARTS, counted
from core.report import money
from core.report.assumptions import between, goal
from core.report.designs import is_fullest, is_partial, is_split
from core.report.findings import Findings
from core.report.front import mark_title, marked, why_marked
from core.report.judging import meets_targets
from core.report.limits import slack
from core.report.sections.sites import miss_in_words, missed_floors
from core.report.sections.weak_points import NOTICEABLE, suggestions
from core.report.summary import effect
from core.report.tables import STATUS_TONES, Claim

_OF_MONEY = re.compile(r"\b(budget|up front)\b")
_BETTER = {
    "cost": "is cheaper",
    "reliability": "is more reliable",
    "bandwidth": "has more bandwidth",
    "total_cost": "has a lower total cost",
}


def claims(found: Findings) -> Iterator[Claim]:
    """Those that every output makes."""
    if found.result:
        yield _with_units(status(found.result), found)
    elif design := found.design:
        if not isinstance(found.answer, Analysis):  # Its headline says as much.
            yield _evaluation(found, design)
        yield from _objections(found, design)
    if horizon := money.horizon(found.scenario):
        as_if = "; the total is that of the last year's network, as if built at once" if found.phases else ""
        yield Claim("plain", "Horizon", horizon + as_if)
    if found.phases and found.scenario.problem.max_cost is None:
        yield from _unlimited_rent(found.scenario, found.phases[-1])
    if found.design and (estimate := estimated_range(found.design)):
        yield estimate
    if found.analysis and not found.analysis.complete:
        yield Claim("doubt", "Incomplete lists", "time ran out before every part was weighed")
    if found.missing:
        parts = "; ".join(f"{what} ({why})" for what, why in found.missing)
        yield Claim("doubt", "Incomplete", f"this report leaves out {parts}")


def _with_units(claim: Claim, found: Findings) -> Claim:
    """The solver words why there is no design, and knows no units."""
    scenario, units = found.scenario, []
    if found.design is None and scenario.cost_unit and _OF_MONEY.search(claim.text):
        units.append(f"costs are in {scenario.cost_unit}")
    if found.design is None and scenario.bandwidth_unit and "bandwidth" in claim.text:
        units.append(f"bandwidths are in {scenario.bandwidth_unit}")
    return claim._replace(text=f"{claim.text} ({' and '.join(units)})") if units else claim


def _unlimited_rent(scenario: Scenario, design: Design) -> Iterator[Claim]:
    """Yearly budgets alone take every lease that helps at all."""
    if (rent := total([design.cost, -money.one_off(design)])) > money.one_off(design) / 10:
        added = figures.money(rent, scenario.cost_unit)
        text = f"the budgets hold only one-off prices, and this plan adds {added} of rent"
        yield Claim("doubt", "Rents are not limited", f"{text}. Set a budget for the total too (--budget)")


def explanations(found: Findings) -> Iterator[Claim]:
    """Those for the reader of a document, who did not ask the question."""
    result = found.result
    if result:
        yield Claim("plain", "Goal", goal(found.scenario))
    yield from (Claim("doubt", "Gaps", note) for note in found.scenario.assumptions if note.startswith(MAP_IN_PARTS))
    perfect = (note.partition(";")[0] for note in found.scenario.assumptions if note.startswith(CANNOT_FAIL))
    yield from (Claim("doubt", "Never down", note) for note in perfect)
    if result and found.design is None:
        yield from _ways_out(found, result)
    elif result and len(result.front) > 1:
        for place, names in marked(result).items():
            why = f"{why_marked(result, names)}. The choice among the {len(result.front):,} designs is a judgement"
            yield Claim("plain", mark_title(place, names), why)
    elif not result and found.is_change:
        yield Claim("plain", "As given", "these links were given, not searched for. Others may do better")
    if isinstance(found.answer, Analysis):
        yield _evaluation(found, found.answer.design)
    if suggestions(found):
        text = f"of the links that save at least {NOTICEABLE:.0%} of the downtime, that one saves most for its price"
        yield Claim("plain", "One link", f"{text}. Several together may do far better")
    if guessed := sum(link.has_estimated_price for link in found.new_links):
        text = f"the cost of {counted(guessed, 'link')} is worked out from the prices of others, and marked ~"
        yield Claim("doubt", "Estimated prices", text)


def status(result: Result) -> Claim:
    label = "Interrupted" if result.interrupted else result.status.title()
    return Claim(STATUS_TONES[result.status], label, _meaning(result))


def _meaning(result: Result) -> str:
    if result.design is None:
        return result.reason or "no design was found"
    proven = result.status is Status.OPTIMAL
    found = "so far" if result.interrupted else "found"
    if result.objective.is_front:
        designs = counted(len(result.front), "design")
        return (
            f"the Pareto set of {designs} is proven complete" if proven else f"{designs} {found}, not proven complete"
        )
    if proven and result.phases:
        return "it is proven that no plan within the budgets has less downtime over its years"
    if proven:
        return f"it is proven that no design within the limits {_BETTER[result.objective.axes[0]]}"
    return f"the best design {found}, not proven optimal{_room_left(result, result.design)}"


def _room_left(result: Result, design: Design) -> str:
    """The gap in plain words. One that rounds to 100% limits nothing."""
    if result.gap is None:
        return ""
    if result.gap <= 0:  # The bound is reached, but by figures that are no proof.
        return ", as some figures are estimates" if design.interval else ""
    figure = design.cost if design.total_cost is None or result.objective is Objective.MIN_COST else design.total_cost
    is_of_money = result.objective in (Objective.MIN_COST, Objective.MIN_TOTAL_COST)
    if is_of_money and result.bound is not None and (result.bound < 0 or figure <= 0):  # A share would mean nothing.
        return f"; the best may cost up to {figures.cost(figure - result.bound)} less"
    if (gap := figures.gap(result.gap)) == "100%" or result.gap > 1:
        return "; a far better one may exist"
    if result.objective is Objective.MAX_BANDWIDTH:  # This gap is a share of the bound, and not of the design's.
        return f"; the best may carry up to {figures.gap(result.gap / (1 - result.gap))} more"
    if is_of_money:
        return f"; the best may cost up to {gap} less"
    return f"; the best may have up to {figures.about(design)}{gap} less downtime"


def _evaluation(found: Findings, design: Design) -> Claim:
    scenario = found.scenario
    is_whole, where = is_fullest(scenario.network, design), between(scenario.problem)
    what = "the whole network" if is_whole else f"a design of {counted(len(design.links), 'link')}"
    if is_split(scenario, design):
        return Claim("bad", "Not connected", f"{what} has reliability 0 {where}")
    text = f"the figures of {what}, {where}"
    return Claim("doubt", "Estimate", text) if design.interval else Claim("good", "Exact", text)


def _objections(found: Findings, design: Design) -> Iterator[Claim]:
    if broken := faults(found, design):
        yield Claim("bad", "Outside the limits", "; ".join(broken))
    if found.met and found.met["reliability"] is None:
        yield Claim("doubt", "Too close to tell", "the estimate cannot tell whether it meets the floor on availability")
    if is_partial(found.scenario, design):
        yield Claim("bad", "Not connected", "some terminals are always cut off")


def faults(found: Findings, design: Design) -> list[str]:
    """The limits that links of the user's break. Of those on service, only the first breach."""
    margins = slack(found.scenario, design, found.met) if found.met else {}
    broken = [*(str(margin) for margin in margins.values() if margin.is_met is False), *_first_breach(found)]
    if money.exceeds_yearly_budgets(design, found.scenario.problem):  # No criterion judges these.
        broken.append("costs more than the yearly budgets together")
    return broken


def _first_breach(found: Findings) -> list[str]:
    violations = found.violations
    if not violations:
        return []
    others = sum(breach.limit == "demands" for breach in violations[1:])
    more = f"; {counted(others, 'more target')} {'is' if others == 1 else 'are'} missed" if others else ""
    missed = missed_floors(found) if violations[0].limit == "demands" else []
    return [f"{miss_in_words(max(missed, key=lambda each: each.downtime)) if missed else violations[0]}{more}"]


def estimated_range(design: Design) -> Claim | None:
    if design.interval is None:
        return None
    least, most = design.interval
    span, time = f"at least {figures.percent_up(most)}", f"at most {figures.downtime(most)}"
    if least:
        span = f"{figures.percent_up(most)} to {figures.percent_up(least, figures.UP)}"
        time = f"{figures.duration(least * SECONDS_A_YEAR, figures.DOWN)} to {figures.downtime(most)}"
    certainty = "guaranteed" if design.guaranteed else f"with {CONFIDENCE:.0%} confidence"
    return Claim("doubt", "Range", f"availability is {span}, {certainty}; downtime in a year is {time}")


def _ways_out(found: Findings, result: Result) -> Iterator[Claim]:
    """Where no plan meets all requirements: the money that would, and the best that the budget buys."""
    if result.status is Status.INFEASIBLE:
        yield Claim("plain", "What to do", "relax a requirement, or offer more links")
    else:
        yield Claim("plain", "What to do", "a plan may still exist, and a longer search may find it")
    currency, judged = found.scenario.cost_unit, list(zip(found.others, found.others_met, strict=True))
    if enough := [(design, met) for design, met in judged if meets_targets(met)]:
        best, met = min(enough, key=lambda pair: pair[0].cost)
        requirements = "all requirements" if met["cost"] else "all requirements but the budget"
        yield Claim("plain", "What it takes", f"a plan for {figures.price(best, currency)} would meet {requirements}")
    if affordable := [design for design, met in judged if met["cost"]]:
        best = affordable[-1]
        text = f"the best plan found costs {figures.price(best, currency)}. {effect(found, best)}"
        yield Claim("plain", "Within reach", text.removesuffix("."))
