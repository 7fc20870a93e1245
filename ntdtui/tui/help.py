"""The pages behind `?` and `i`."""

from collections.abc import Mapping

from rich.console import RenderableType
from rich.table import Column, Table
from rich.text import Text

from core.data.failures import constant_factor_note, failure_model
from core.report.assumptions import meaning, question, size
from core.report.findings import Findings
from core.report.method import bound_line
from core.report.sections.schedule import Phases
from core.report.sections.worth import Worth
from core.report.summary import headline
from core.report.verdict import claims
from ntdtui.render.tables import table_view
from ntdtui.render.text import bullets, claim_text, lines, paragraphs, plain
from ntdtui.tui.session import Session
from ntdtui.tui.views.view import View

_INTRODUCTION = "ntd chooses which links to build. Move a limit and it solves again."
SECTIONS = {
    "Files": {
        "f s": "open a file, the list of scenarios (/ filters it)",
        "N": "mark links as built, offer new ones, set rates and failures, choose columns and statuses",
        "$ &": "change the price or rent of the selected link, add a link",
        "e i": "edit the file in $EDITOR, read the notes, and whether the plan pays",
        "S x y": "save the settings, export a report or the result, copy the command",
        ": ? q": "command palette (themes too), this help, quit",
    },
    "Limits and choices": {
        "b r w": "budget, reliability floor, bandwidth floor",
        "o t M O T": "objective, terminals, method, the DP's order, time limit",
        "U C D": "sites with none given: uptime, cost; whether a terminal that is down counts",
        "E I W": "money: the years, the limit on one-off prices, an hour of downtime",
        "H A": "hubs, the measure of availability",
        "L P F K": "limits on delay and hops, throughput floor, failures to survive",
        "↑ ↓ j k tab": "the next control or row; escape returns to the controls",
        "← → [ ]": "a fine step, a coarse step (a whole nine); home and end go to the ends",
        "0-9": "type a number, such as 2.5M, 0.9999 or 99.99%",
        "space": "switch the limit on or off",
        "u Y": "undo, redo",
        "h R": "halt and keep the best so far, solve again",
    },
    "In every view": {
        "m l n p d": "map, links, downtime by site or demand, Pareto set, DP table",
        "g a c": "progress, analysis, comparison of methods; ? in each has its keys",
        "v z": "the map beside a view on or off, hide the controls",
        "/ +": "find a site or a link, zoom into the map",
        "B": "pin the design to compare others with; on that design, unpin it",
    },
    "Terms": {
        "Design": "The links to build, with those that already exist.",
        "Terminals": "The sites that must stay connected; all, unless you pick some.",
        "Availability": "Or reliability: the chance that the working links connect the terminals. "
        "Links, sites and risks fail independently.",
        "Hub, demand": "Each terminal must reach any one hub. A demand is traffic between two sites.",
        "Measure": "Reliability is that all terminals are connected, the mean over the traffic, or the worst demand's.",
        "Throughput": "How many times all the traffic fits the links at once; 1 means that it just fits.",
        "Survive": "After so many failures, terminals stay connected and delay, hops and throughput keep their limits.",
        "Risk": "A duct, a bridge or a power feed that takes down several links or sites at once.",
        "Choice": "Links of which a design has at most one. Building one replaces the one that exists.",
        "Count, excuse": "A terminal that is down counts as a failure, or only those that are up must be connected.",
        "Nines": "0.999 is three nines, or 8.77 h of downtime a year. Each further nine divides that by ten.",
        "Bandwidth": "The most that the design can carry between two terminals.",
        "░ on a slider": "Limits that no design can meet, whatever the others are.",
        "Optimal": "Proven: no design within the limits is better.",
        "Bound, gap": "No design beats the bound. The gap is the most by which the design found may miss the best.",
        "Pareto set": "The designs that no other beats on both of two figures. Beyond the knee, money buys less.",
        "vs": "What the changes are measured from: today's network, the pinned design, the solver's, "
        "or the last result.",
        "~": "An estimate, for a network too wide to evaluate exactly.",
    },
}


def help_page(view: View | None) -> RenderableType:
    """It starts with the view in front, if there is one."""
    own = _section(f"This view: {view.TITLE}", view.KEYS, view.ABOUT) if view else None
    return paragraphs(own, Text(_INTRODUCTION), *(_section(title, rows) for title, rows in SECTIONS.items()))


def notes_page(session: Session) -> RenderableType:
    """Everything that the main screen may have to cut short."""
    scenario, result, error = session.scenario, session.solve.answer, session.solve.error
    factor = constant_factor_note(scenario.network, scenario.problem)
    solving = (*([factor] if factor else []), *(result.notes if result else ()))
    notes = dict.fromkeys((*scenario.assumptions, *scenario.notes, *solving))
    bound = bound_line(result) if result else None
    said = map(claim_text, claims(Findings.of(scenario, result))) if result else ()
    listing = bullets(plain(note, "yellow" if note in scenario.assumptions else "") for note in notes)
    return paragraphs(
        lines(plain(scenario.name, "bold"), plain(session.entry.source, "dim")),
        plain(" ".join(scenario.description.split())) or None,
        lines(
            plain(f"{size(scenario.network)}: {question(scenario)}."),
            Text(meaning(scenario.problem)),
            Text(failure_model(scenario.network, scenario.problem)),
        ),
        lines(*said, Text(bound) if bound else None) if result else None,
        *(_money(Findings.of(scenario, result)) if result else ()),
        lines(*(plain(line, "red") for line in error.splitlines())) if error else None,
        listing if notes else Text("Nothing was assumed, dropped or merged on reading.", "dim"),
    )


def _money(found: Findings) -> list[RenderableType]:
    tables = [table for section in (Worth, Phases) for table in section(found).tables() if table.items]
    if not tables and not found.scenario.network.has_rents:
        return []
    return [plain(" ".join(headline(found)), "bold"), *map(table_view, tables)]


def _section(title: str, rows: Mapping[str, str], about: str = "") -> RenderableType:
    grid = Table.grid(Column(width=15, style="bold yellow"), Column())
    for key, explanation in rows.items():
        grid.add_row(Text(key), Text(explanation))
    return lines(Text(title, "bold underline"), Text(about) if about else None, grid if rows else None)
