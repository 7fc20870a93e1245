"""The report of an answer, laid out for a terminal."""

from collections.abc import Collection, Iterator
from dataclasses import replace

from rich.console import RenderableType
from rich.text import Text

from core import Analysis, Result, Scenario
from core.data.failures import failure_model
from core.io import figures
from core.report.assumptions import options_taken, question, size, unusual_meaning
from core.report.contents import chapters
from core.report.findings import Findings
from core.report.front import mark_title, marked, why_marked
from core.report.method import account
from core.report.sections.alternatives import Alternatives
from core.report.sections.effect import Effect
from core.report.sections.outages import Outages
from core.report.sections.plan import Plan
from core.report.sections.proposals import Proposals
from core.report.sections.sites import SiteDowntimes
from core.report.summary import headline
from core.report.tables import ESTIMATES, Table
from core.report.verdict import claims
from ntdtui.render.front import MARKS, front_view
from ntdtui.render.links import long_list
from ntdtui.render.tables import grid_of, table_view
from ntdtui.render.text import bullets, claim_text, lines, paragraphs, plain

_OFFER_LINKS = "There is no link to add; offer some with --candidates 5 or --offers FILE."
_MARK_EXISTING = "To rank links that could be added, use --existing with --candidates or --offers."
_NARROW_ESTIMATES = "--downtimes with a longer --time-limit narrows the estimates."


def report(found: Findings, full: bool = False, all_downtimes: bool = False) -> RenderableType:
    """With `full`, no list is shortened. How a result was found is told if the findings are `technical`."""
    result, is_analysis = found.result, isinstance(found.answer, Analysis)
    if found.proposals and not full:
        return _side_by_side(found)
    options = None
    if found.design and not result:
        options = options_taken(found.scenario.network, found.design, None if full else 6)
    head = lines(
        _headline(found) if is_analysis else None,
        *map(claim_text, claims(found)),
        plain(options) if options else None,
        header(found.scenario, with_question=result is not None),
    )
    titles = list(_marked_designs(found, result)) if result and result.front else []
    body = [_headline(found) if not is_analysis else None, *_sections(found, full, all_downtimes)]
    return paragraphs(
        head,
        *(title for title, _ in titles[:1]),
        *(body if found.design else ()),
        *(paragraphs(title, _headline(other), *_close_up(other, full)) for title, other in titles[1:]),
        *map(advice_text, found.advice),
        _hint(found),
        lines(*(Text(line, "dim") for line in account(result))) if result and found.technical else None,
    )


def _side_by_side(found: Findings) -> RenderableType:
    horizon = (claim_text(claim) for claim in claims(found) if claim.label == "Horizon")
    today = f"Today's network is down {figures.yearly_downtime(found.before)}." if found.before else ""
    tables = (table_view(table, titled=False) for table in Proposals(found).tables())
    return paragraphs(lines(*horizon, header(found.scenario)), *tables, plain(today) or None)


def header(scenario: Scenario, with_question: bool = False) -> RenderableType:
    """The lines under a verdict: the network, the problem, and what was assumed."""
    said = (
        f"{scenario.name}: {size(scenario.network)}",
        question(scenario) if with_question else None,
        unusual_meaning(scenario.problem),
        failure_model(scenario.network, scenario.problem),
    )
    return lines(*(plain(line, "dim") for line in said if line), assumptions(scenario.assumptions))


def assumptions(notes: Collection[str]) -> RenderableType | None:
    """What the reading assumed or left out that bears on the answer."""
    if not notes:
        return None
    grid = bullets(plain(note, "yellow") for note in notes)
    return lines(Text("The answer rests on this reading:", "bold yellow"), grid)


def advice_text(sentence: str) -> Text:
    text = plain(sentence)
    text.stylize("bold cyan", 0, text.plain.find(":") + 1)
    return text


def _headline(found: Findings) -> RenderableType:
    return lines(*(plain(sentence, "bold") for sentence in headline(found)))


def _sections(found: Findings, full: bool, all_downtimes: bool) -> Iterator[RenderableType]:
    for chapter in chapters(found):
        for table in chapter.tables:
            if not (full or table.top):
                continue
            if chapter.id == Plan.id:
                yield _plan(found, table, full)
            elif chapter.id == SiteDowntimes.id:
                yield _downtimes(table, full or all_downtimes)
            elif chapter.id == Outages.id:
                yield table_view(table, full or all_downtimes, flag="--downtimes")
            elif chapter.id == Alternatives.id and found.result and found.result.front:
                yield front_view(found, found.result, table, full)
            else:
                yield table_view(table, full, titled=chapter.id != Effect.id)


def _plan(found: Findings, table: Table, full: bool) -> RenderableType:
    if not full and len(table.items) > table.top and table.columns[0].heading == "Link":
        return long_list(table.items, found.scenario.network)
    return table_view(table, full, titled=False)


def _downtimes(table: Table, full: bool) -> RenderableType:
    table = replace(table, columns=[column for column in table.columns if not column.minor])
    is_estimated = any(note.text == ESTIMATES for note in grid_of(table, full).notes)
    return lines(table_view(table, full, flag="--downtimes"), Text(_NARROW_ESTIMATES, "dim") if is_estimated else None)


def _marked_designs(found: Findings, result: Result) -> Iterator[tuple[Text, Findings]]:
    """The title of each marked design of a front, and the findings with that design as their subject."""
    for place, names in marked(result, found.technical).items():
        title = Text.assemble((mark_title(place, names), MARKS[names[0]][1]), f": {why_marked(result, names)}.")
        yield title, replace(found, design=result.front[place])


def _close_up(found: Findings, full: bool) -> Iterator[RenderableType]:
    """The links and figures of a design, unless it builds nothing."""
    if found.is_change:
        yield from (_plan(found, table, full) for table in Plan(found).tables())
        yield from (table_view(table, full, titled=False) for table in Effect(found).tables())


def _hint(found: Findings) -> Text | None:
    """How to offer links, where there is none to add."""
    links = found.scenario.network.links
    if found.result and all(link.existing for link in links):
        return Text(_OFFER_LINKS)
    if found.analysis and len(found.analysis.design.links) == len(links):
        return Text(_OFFER_LINKS if any(link.existing for link in links) else _MARK_EXISTING, "dim")
    return None
