"""How the large public types show themselves in a notebook: a summary, a picture and the sections of a report."""

from collections.abc import Iterator
from dataclasses import replace
from html import escape

from core.data.analysis import Analysis
from core.data.network import Network
from core.data.problem import Problem
from core.data.result import Result
from core.data.scenario import Scenario
from core.io import figures
from core.io.names import printable
from core.report.contents import chapters
from core.report.drawing.picture import picture
from core.report.findings import Findings
from core.report.one_line import Large, summary
from core.report.sections.alternatives import Alternatives
from core.report.sections.plan import link_table
from core.report.tables import Cell, Column, Table
from core.report.words import sentence

# A larger map is drawn only on request, since it would make a cell slow and its notebook heavy.
_MOST_SITES, _MOST_LINKS = 300, 1500
_ROWS = 12


def html(thing: Large) -> str:
    """A notebook shows only one form, and prefers this one, so the picture is in it."""
    drawing = (svg(thing) or "").replace("<svg ", '<svg style="max-width:100%;height:auto" ', 1)
    head = f"<p><strong>{type(thing).__name__}</strong>: {_text(summary(thing))}</p>"
    # Without these classes, a notebook sets all between two prices in dollars as a formula.
    return f'<div class="tex2jax_ignore mathjax_ignore">{head}{drawing}{"".join(map(_table, _tables(thing)))}</div>'


def svg(thing: Large) -> str | None:
    if (found := _findings(thing)) is None:
        return None
    network = found.scenario.network
    return str(picture(found)) if len(network.nodes) <= _MOST_SITES and len(network.links) <= _MOST_LINKS else None


def _findings(thing: Large) -> Findings | None:
    """An answer does not know its network, so its own links stand in for that. None if it has none."""
    if isinstance(thing, Network | Scenario):
        return Findings(thing if isinstance(thing, Scenario) else Scenario(name="Network", network=thing), None)
    problem, additions = Problem(), []
    if isinstance(thing, Result):
        designs, problem = (
            [thing.before, *thing.front, *thing.phases, thing.design],
            thing.problem or Problem(thing.objective),
        )
    elif isinstance(thing, Analysis):
        designs, additions = [thing.design], [each.link for each in thing.additions[:_ROWS]]
    else:
        designs = [thing]
    if not (links := {link.id: link for design in designs if design for link in design.links}):
        return None
    network = Network(replace(link, risks=()) for link in [*links.values(), *additions])
    scenario = Scenario(name="Schematic", network=network, problem=problem)
    return Findings.of(scenario if isinstance(thing, Result) else _with_rents_as_details(scenario), thing)


def _with_rents_as_details(scenario: Scenario) -> Scenario:
    """Only a result knows its years, and without them no rent can be added up."""
    links = scenario.network.links
    details = {link.id: {"Rent a month": figures.cost(link.monthly_cost)} for link in links if link.monthly_cost}
    return replace(scenario, network=Network(replace(link, monthly_cost=None) for link in links), details=details)


def _tables(thing: Large) -> Iterator[Table]:
    if found := _findings(thing):
        if found.answer is None:
            yield link_table("Links", found.scenario.network.links, found.scenario)
        for chapter in chapters(found):
            notes = [Cell("Design #n is front[n - 1].")] if chapter.id == Alternatives.id else []
            yield from (replace(table, notes=[*table.notes, *notes]) for table in chapter.tables)
    if isinstance(thing, Scenario | Result | Analysis) and thing.notes:
        yield Table("Notes", thing.notes, [Column("Note", str)])


def _table(table: Table) -> str:
    grid = replace(table, top=_ROWS).brief()
    caption = f"{table.title}: {len(grid.rows)} of {len(table.items):,}" if grid.left_out else table.title
    if table.lead:
        caption += f". {sentence(table.lead)}"
    if table.sideways:
        grid = grid.transposed()
    head = "".join(f"<th>{_text(column.heading)}</th>" for column in grid.columns)
    rows = ("".join(f"<td>{_text(cell.text)}</td>" for cell in row.cells) for row in grid.rows)
    body = "".join(f"<tr>{row}</tr>" for row in rows)
    title = f'<caption style="caption-side:top;text-align:left;white-space:nowrap">{_text(caption)}</caption>'
    notes = "".join(f"<p><small>{_text(note.text)}</small></p>" for note in grid.notes)
    return f"<table>{title}<thead><tr>{head}</tr></thead><tbody>{body}</tbody></table>{notes}"


def _text(words: str) -> str:
    return escape(printable(words))
