"""The top of a report: the recommendation, how sure it is, and the key figures."""

from dataclasses import dataclass
from typing import Literal

from core.data.problem import Objective
from core.data.quantities import SECONDS_A_YEAR
from core.data.result import CONFIDENCE, Design, Result, Status
from core.io import figures
from core.io.draft import counted
from core.report import cells
from core.report.findings import Findings
from core.report.service import is_violation
from core.report.targets import meets_targets
from core.report.weak_points import NOTICEABLE, single_point_count, suggestions

Tone = Literal["good", "doubt", "bad", "plain"]
_BETTER = {"cost": "is cheaper", "reliability": "has less downtime", "bandwidth": "has more bandwidth"}
_LIMITS = {"cost": "the budget", "reliability": "the availability target", "bandwidth": "the bandwidth target"}


@dataclass(frozen=True)
class Claim:
    """What is known of the answer: a `label` of a word or two, and what it means."""

    tone: Tone
    label: str
    text: str


@dataclass(frozen=True)
class Figure:
    label: str
    value: str
    remark: str = ""


def downtime_name(found: Findings) -> str:
    names = {"traffic": "average downtime", "worst": "worst downtime"}
    return names.get(found.scenario.problem.measure, "downtime")


def headline(found: Findings) -> str:
    """The recommendation, or for links that the user gave their effect, in a sentence."""
    design, result = found.design, found.result
    if design is None:
        is_proven = result is not None and result.status is Status.INFEASIBLE
        return "No plan can meet these requirements." if is_proven else "No plan was found that meets the requirements."
    if not found.new_links:
        state = _state(found, design)
        return f"Build nothing: the network {state}." if result else f"The network {state}{_next_link(found)}."
    sites = f" and {'set' if result else 'setting'} up {counted(len(design.sites), 'site')}" if design.sites else ""
    price = cells.for_money(design.cost, found.scenario.currency, design.links)
    what = f"{counted(len(found.new_links), 'link')}{sites} {price}"
    lead = f"Build {what}:" if result else f"After building {what},"
    return f"{lead} {_effect(found, design)}."


def _state(found: Findings, design: Design) -> str:
    if design.reliability == 0 and not design.interval:
        return "does not keep its sites connected"
    if design.unreliability == 0 and not design.interval:
        return "is never down, by the figures given"
    return f"has {_downtime(design)} of {downtime_name(found)} a year"


def _downtime(design: Design) -> str:
    """The downtime in a year, as a sentence gives it."""
    text = cells.downtime(design).text.replace("~", "about ")
    return "nearly 365 days" if text.endswith("all year") else text


def _effect(found: Findings, design: Design) -> str:
    before, name = found.before, downtime_name(found)
    carries = ""
    if found.scenario.problem.uses_bandwidth and design.bandwidth is not None:
        carries = f", with a bandwidth of {figures.bandwidth(design.bandwidth)}"
    if before is None or before.reliability == 0 or not cells.saving(before, design).text:
        return f"the network {_state(found, design)}{carries}"
    return f"{name} falls from {_downtime(before)} to {_downtime(design)} a year{carries}"


def _next_link(found: Findings) -> str:
    """What an analysis recommends."""
    if not (additions := suggestions(found)):
        return ""
    best = additions[0]
    price = cells.for_money(best.cost, found.scenario.currency, [best.link])
    saved = cells.time(best.downtime_saved, figures.DOWN, best.estimated).text.replace("~", "about ")
    return f"; building {cells.ends(best.link)} {price} would save {saved} a year"


def claims(found: Findings) -> list[Claim]:
    """Whether the answer is proven, keeps to the limits, and rests on estimates."""
    made = [_proof(found.result, found)] if found.result else _claims_of_given_links(found)
    design = found.design
    if design is None:
        made += _ways_out(found)
    if design and design.interval:
        least = cells.time(design.interval[0] * SECONDS_A_YEAR, figures.DOWN).text
        most = cells.time(design.interval[1] * SECONDS_A_YEAR, figures.UP).text
        certainty = "for certain" if design.guaranteed else f"with {CONFIDENCE:.0%} confidence"
        text = f"The {downtime_name(found)} lies between {least} and {most} a year, {certainty}. ~ marks estimates."
        made.append(Claim("doubt", "Estimate", text))
    if guessed := sum(link.has_estimated_price for link in found.new_links):
        text = f"The cost of {counted(guessed, 'link')} is worked out from the prices of others, and marked ~."
        made.append(Claim("doubt", "Estimated prices", text))
    if found.missing:
        parts = "; ".join(f"{what} ({why})" for what, why in found.missing)
        made.append(Claim("doubt", "Incomplete", f"This report leaves out {parts}."))
    return made


def _ways_out(found: Findings) -> list[Claim]:
    """Where no plan meets all requirements: the money that would, and the best that the budget buys."""
    problem, currency, made = found.scenario.problem, found.scenario.currency, []
    if enough := [design for design in found.others if meets_targets(problem, design)]:
        best = min(enough, key=lambda design: design.cost)
        price = cells.for_money(best.cost, currency, best.links)
        over = " but the budget" * (problem.max_cost is not None and best.cost > problem.max_cost)
        made.append(Claim("plain", "What it takes", f"A plan {price} would meet all requirements{over}."))
    if affordable := [each for each in found.others if problem.max_cost is None or each.cost <= problem.max_cost]:
        best = affordable[-1]
        price = cells.for_money(best.cost, currency, best.links)
        made.append(Claim("plain", "Within reach", f"With a plan {price}, {_effect(found, best)}."))
    return made


def _proof(result: Result, found: Findings) -> Claim:
    reason = cells.sentence(result.reason) if result.reason else ""
    if result.status is Status.INFEASIBLE:
        problem = found.scenario.problem
        if problem.max_cost is not None and any(meets_targets(problem, design) for design in found.others):
            reason = "The budget is too small for the other requirements."  # The next claim has the figure.
        return Claim("bad", "Proven impossible", f"{reason} Relax a requirement, or offer more links.".strip())
    if found.design is None:
        return Claim("bad", "Undecided", f"{reason} A plan may still exist, and a longer search may find it.".strip())
    better = [_BETTER[axis] for axis in result.objective.axes]
    if result.front:
        choice = f"It is one of {counted(len(result.front), 'plan')} compared below; the choice is a judgement."
        choice = choice if len(result.front) > 1 else ""
        claim = f"{better[0]} or {better[1]} without being worse in the other"
        if result.status is Status.OPTIMAL:
            return Claim("good", "Proven efficient", f"No plan within the requirements {claim}. {choice}".strip())
        return Claim("doubt", "Not proven", f"{_stopped(result)}There may be a plan that {claim}. {choice}".strip())
    if result.status is Status.OPTIMAL:
        return Claim("good", "Proven best", f"No plan within the requirements {better[0]}.")
    text = f"{_stopped(result)}This plan meets the requirements. {_possible_gain(result, found)}"
    return Claim("doubt", "Not proven best", text)


def _stopped(result: Result) -> str:
    return "The search was interrupted. " * result.interrupted


def _possible_gain(result: Result, found: Findings) -> str:
    """How much better the best plan can be."""
    if result.gap is None or result.bound is None or result.gap > 0.99:
        return "A much better one has not been ruled out."
    if result.objective is Objective.MAX_BANDWIDTH:
        return f"No plan has a bandwidth above {figures.amount(result.bound, figures.UP)}."
    if result.objective is Objective.MIN_COST:
        return f"Another could be at most {figures.gap(result.gap)} cheaper."
    about = "about " * bool(result.design and result.design.interval)
    return f"Another could have at most {about}{figures.gap(result.gap)} less {downtime_name(found)}."


def _claims_of_given_links(found: Findings) -> list[Claim]:
    made = []
    broken = [f"It misses {name}." for axis, name in _LIMITS.items() if found.met.get(axis) is False]
    if not found.new_links and found.met.get("cost") is False:
        broken[0] = "All its links together cost more than the budget."
    violations = [breach for breach in found.breaches or () if is_violation(breach, found.scenario.problem)]
    if broken := broken + [cells.sentence(str(breach)) for breach in violations[:1]]:
        made.append(Claim("bad", "Outside the requirements", " ".join(broken)))
    if unsure := [name for axis, name in _LIMITS.items() if found.met.get(axis, True) is None]:
        made.append(Claim("doubt", "Too close to tell", f"The estimate cannot tell whether it meets {unsure[0]}."))
    if found.design and not found.design.interval:
        made.append(Claim("good", "Exact", "Its downtime is computed exactly from the assumptions below."))
    if found.new_links:
        made.append(Claim("plain", "As given", "These links were given, not searched for. Others may do better."))
    elif suggestions(found):
        text = (
            f"Of the links weighed that save at least {NOTICEABLE:.0%} of the downtime, that one saves most for its "
            "price. Several together may do far better."
        )
        made.append(Claim("plain", "One link", text))
    return made


def key_figures(found: Findings) -> list[Figure]:
    if (design := found.shown) is None:
        return []
    scenario, made = found.scenario, []
    before = found.before if found.new_links else None
    if found.new_links:
        budget = scenario.problem.max_cost
        remark = counted(len(found.new_links), "link")
        remark += "" if budget is None else f", budget {cells.money(budget, scenario.currency)}"
        made.append(Figure("Cost", cells.money(design.cost, scenario.currency, design.links), remark))
    today = "" if found.design else "today's network"
    downtime = f"{downtime_name(found).capitalize()} a year"
    for label, cell in ((downtime, cells.downtime), ("Availability", cells.availability)):
        made.append(Figure(label, cell(design).text, f"today {cell(before).text}" if before else today))
    if scenario.problem.uses_bandwidth and design.bandwidth is not None:
        remark = f"today {figures.bandwidth(before.bandwidth)}" if before and before.bandwidth is not None else today
        made.append(Figure("Bandwidth", figures.bandwidth(design.bandwidth), remark))
    if found.analysis and found.analysis.connected and design.reliability > 0:
        remark = "remaining" if found.new_links else today
        made.append(Figure("Single points of failure", f"{single_point_count(found.analysis):,}", remark))
    return made
