"""Whole reports: of a solved scenario, and of an evaluated one."""

from collections.abc import Collection, Sequence

from rich.console import RenderableType
from rich.text import Text

from core import Design, Network, Problem, Result, Scenario
from core.data.demand import Breach
from core.data.failures import failing_sites, failure_model
from core.report.service import is_violation
from ntdtui.render.choices import is_fullest, options_taken
from ntdtui.render.design import design_view, figure_sheet
from ntdtui.render.front import front_view
from ntdtui.render.limits import limits
from ntdtui.render.measure import between, connects, is_partial, meaning
from ntdtui.render.service import breach_view, service_limits
from ntdtui.render.sites import cost_split
from ntdtui.render.text import bullets, count, lines, listed, paragraphs, plain
from ntdtui.render.verdict import bound_line, dp_line, effort_line, verdict

OFFER_LINKS = "There is no link to add; offer some with --candidates 5 or --offers FILE."


def size(network: Network) -> str:
    existing = sum(link.existing for link in network.links)
    built = "" if not existing else ", all existing" if existing == len(network.links) else f", {existing:,} existing"
    failing = len(failing_sites(network))
    fail = f" ({'all' if failing == len(network.nodes) else f'{failing:,}'} can fail)" if failing else ""
    parts = [count(len(network.nodes), "site") + fail, count(len(network.links), "link") + built]
    others = {"risk": network.risks, "choice": network.choices}
    return ", ".join([*parts, *(count(len(members), noun) for noun, members in others.items() if members)])


def question(problem: Problem, currency: str = "") -> str:
    """The problem in words, as in "min-cost among all sites, availability floor 99%"."""
    floors = {"reliability": "availability ", "bandwidth": "bandwidth "}
    named = [
        floors[axis] + text if text.startswith("floor") else text for axis, text in limits(problem, currency).items()
    ]
    named += service_limits(problem).values()
    named += [f"{word} {listed(ids)}" for word, ids in (("with", problem.require), ("without", problem.forbid)) if ids]
    return ", ".join([f"{problem.goal} {between(problem)}", *named])


def header(scenario: Scenario, with_question: bool = False) -> RenderableType:
    """The lines under a verdict: the network, the problem, and what was assumed."""
    return lines(
        plain(f"{scenario.name}: {size(scenario.network)}", "dim"),
        plain(question(scenario.problem, scenario.currency), "dim") if with_question else None,
        Text(measure, "dim") if (measure := meaning(scenario.problem)) else None,
        Text(failure_model(scenario.network, scenario.problem), "dim"),
        assumptions(scenario.assumptions),
    )


def assumptions(notes: Collection[str]) -> RenderableType | None:
    """What the reading assumed or left out that bears on the answer."""
    if not notes:
        return None
    grid = bullets(plain(note, "yellow") for note in notes)
    return lines(Text("The answer rests on this reading:", "bold yellow"), grid)


def is_split(scenario: Scenario, design: Design) -> bool:
    """Whether the terminals are never connected. A reliability of 0 may also be one too small for a float."""
    return design.reliability == 0 and not connects(scenario.network, scenario.problem, design)


def result_report(
    scenario: Scenario,
    result: Result,
    full: bool = False,
    downtimes: RenderableType | None = None,
    advice: Sequence[str] = (),
    traced: bool = False,
) -> RenderableType:
    """The verdict, the design or the front, and any advice. The `downtimes` are those of the featured design.

    With `full`, no list is shortened. How it was found is told only then, if it is `traced`, or if the user chose
    one of the thesis's methods or orders.
    """
    technical = full or traced or scenario.settings.is_dp or scenario.settings.order != "default"
    body = None
    if result.front:
        body = front_view(result, scenario, full, technical, downtimes)
    elif result.design:
        body = paragraphs(design_view(result.design, scenario, result.before, full, technical=technical), downtimes)
    return paragraphs(
        lines(verdict(result), header(scenario, with_question=True)),
        body,
        *map(_advice_text, advice),
        Text(OFFER_LINKS) if all(link.existing for link in scenario.network.links) else None,
        lines(bound_line(result), dp_line(result), effort_line(result)) if technical else None,
    )


def _advice_text(sentence: str) -> Text:
    text = plain(sentence)
    text.stylize("bold cyan", 0, text.plain.find(":") + 1)
    return text


def evaluation_report(
    scenario: Scenario,
    design: Design,
    before: Design | None = None,
    full: bool = False,
    breaches: Sequence[Breach] = (),
) -> RenderableType:
    """The figures of given links, held against the scenario's limits and against the existing links alone."""
    whole = is_fullest(scenario.network, design)
    what = "the whole network" if whole else f"a design of {count(len(design.links), 'link')}"
    word, style = ("Estimate", "bold yellow") if design.interval else ("Exact", "bold green")
    subject = f"the figures of {what}, {between(scenario.problem)}"
    if is_split(scenario, design):
        word, style, subject = "Not connected", "bold red", f"{what} has reliability 0 {between(scenario.problem)}"
    options = options_taken(scenario.network, design, None if full else 6)
    head = lines(
        Text.assemble((word, style), f": {subject}."),
        objection(scenario, design, breaches),
        Text(options) if options else None,
        header(scenario),
    )
    if whole and not full:
        body: RenderableType = lines(figure_sheet(design, scenario, before, breaches), cost_split(design, scenario))
    else:
        body = design_view(design, scenario, before, full, breaches)
    return paragraphs(head, body, breach_view(scenario.problem, breaches, full))


def objection(scenario: Scenario, design: Design, breaches: Sequence[Breach]) -> Text | None:
    """Why the solver would not take these links, where their cost and reliability do not show it."""
    if broken := next((breach for breach in breaches if is_violation(breach, scenario.problem)), None):
        return Text.assemble(("Outside the limits", "bold red"), ": ", plain(broken), ".")
    if is_partial(scenario.network, scenario.problem, design):
        return Text.assemble(("Not connected", "bold red"), ": some terminals are always cut off.")
    return None
