"""The result, always in sight: its verdict, its figures, and how each differs from the previous result's."""

from collections.abc import Iterator
from typing import NamedTuple

from rich.text import Text

from core import Design
from core.data.problem import measure_of
from core.data.quantities import total
from core.data.units import SECONDS_A_YEAR
from core.io import figures
from core.io.draft import counted
from core.model.tolerances import SAME_FIGURE
from core.report.designs import is_partial
from core.report.judging import ALL_MET, Verdicts
from core.report.limits import limits, service_figures, slack
from core.report.verdict import faults, status
from core.report.words import sentence
from ntdtui.render.text import STYLES, claim_text, plain, safe
from ntdtui.tui.session import Session
from ntdtui.tui.widgets.lines import Caption, retitle

_TRADE_OFF = Text.assemble(("p", "bold yellow"), " shows what each budget buys.")


def _key(letter: str) -> Text:
    return Text(letter, "bold yellow")


class Summary(Caption):
    def __init__(self) -> None:
        super().__init__(classes="panel")

    def say(self, title: Text, body: Text | str = "") -> None:
        retitle(self, title)
        self.show(body)

    def fail(self, title: str, error: str) -> None:
        self._show_assumptions(())
        self.say(Text(title, "bold red"), Text("\n").join(map(plain, error.splitlines())))

    def offer_next_step(self, session: Session) -> None:
        self._show_assumptions(session.scenario.assumptions)
        links = session.scenario.network.links
        if all(link.existing for link in links):
            steps = [Text.assemble("There is nothing to add yet. ", _key("N"), " offers new links.")]
        elif any(link.existing for link in links):
            steps = [Text.assemble("What should be added? ", _key("b"), " sets a budget."), _TRADE_OFF]
        else:
            built = Text.assemble("Are these links built? ", _key("N"), " marks them so, and offers new ones.")
            steps = [built, Text.assemble("Are they offers? ", _key("b"), " sets a budget; ", _TRADE_OFF)]
        self.say(Text("Next", "bold cyan"), Text("\n").join(steps))

    def update(self, session: Session) -> None:
        solve, trial = session.solve, session.trial
        self._show_assumptions(session.scenario.assumptions)
        problem = session.scenario.problem
        before = session.entry.pinned.design if session.entry.pinned else session.previous
        if session.is_stale:
            self.say(Text("Reading…", "bold cyan"), self._figures(session, None, before))
        elif not trial and problem.uses_bandwidth and len(problem.terminals_in(session.scenario.network)) != 2:
            self.fail("Cannot solve", "Bandwidth needs exactly two terminals; press t to pick them.")
        elif error := (trial or solve).error:
            self.fail("Cannot evaluate" if trial else "Cannot solve", error)
        elif trial:
            against = before if session.entry.pinned else solve.design
            self.say(_trial_title(session), self._figures(session, session.design, against))
        elif not solve.done:
            self.say(_progress(session), self._figures(session, solve.design, before))
        elif (result := solve.answer) and result.design:
            title = claim_text(status(result)).append(" Suggested:" if result.front else "")
            if (assumed := session.scenario.assumptions) and not self.styles.border_bottom[0]:  # A low screen.
                cut = title.plain.index(":")
                title = title[:cut] + Text(f", on {counted(len(assumed), 'assumption')} (i)", "yellow") + title[cut:]
            self.say(title, self._figures(session, solve.design, before))
        elif result:
            claim = status(result)
            self.say(Text(claim.label, STYLES[claim.tone]), plain(sentence(claim.text)))

    def _show_assumptions(self, assumptions: tuple[str, ...]) -> None:
        """On the lower border, as the panel has no row to spare. The page of notes has them in full."""
        lead = f"{counted(len(assumptions), 'assumption')} (i): "
        self.border_subtitle = plain(lead + "; ".join(assumptions), "yellow") if assumptions else ""

    def _figures(self, session: Session, design: Design | None, before: Design | None) -> Text:
        """Without a design yet, the one before stays in sight, but says that it is out of date."""
        if design:
            columns = list(_columns(design, before, session))
        elif before := session.previous:
            columns = [column._replace(change=Text(), slack=Text()) for column in _columns(before, None, session)]
        else:
            return Text()
        # The slack is shown only where there is a third row.
        rows = list(zip(*columns, strict=True))[: max(self.size.height, 2)]
        widths = [max(cell.cell_len for cell in column) for column in zip(*rows, strict=True)]
        steady = [
            max(width, self.size.width * share // 100) for width, share in zip(widths, (19, 28, 28, 0, 0), strict=False)
        ]
        widths = steady if sum(steady) + 2 * (len(steady) - 1) <= self.size.width else widths
        lines = [
            Text("  ").join(cell + " " * (w - cell.cell_len) for cell, w in zip(row, widths, strict=True))
            for row in rows
        ]
        for line in lines:
            line.rstrip()
        if design is None:
            return Text(f"{lines[0].plain}\nThese figures are the previous result's.", "dim", no_wrap=True)
        return Text("\n", no_wrap=True).join(lines)


class _Column(NamedTuple):
    figure: Text
    change: Text
    slack: Text


def _columns(design: Design, before: Design | None, session: Session) -> Iterator[_Column]:
    scenario, same = session.scenario, "as pinned" if session.entry.pinned else "no change"
    margins = slack(scenario, design, _verdicts(session))
    slacks = {axis: plain(margin, STYLES[margin.tone]) for axis, margin in margins.items()}
    was = before or design
    dearer = total([design.cost, -was.cost])
    safer = was.unreliability - design.unreliability
    safer = 0 if abs(safer) <= SAME_FIGURE * was.unreliability else safer
    rough = figures.about(design) or figures.about(was)

    def column(label: str, figure: str, rise: float, size: str, is_good: bool, note: Text | None) -> _Column:
        change = Text(f"{'▲ +' if rise > 0 else '▼ -'}{size}", "green" if (rise > 0) == is_good else "red")
        if session.entry.pinned and label == "Cost":
            change.append(" on pinned", "dim")
        change = change if rise else Text(same if before else "", "dim")
        return _Column(Text.assemble(f"{label} ", (figure, "bold")), change, note or Text())

    cost = figures.price(design, safe(scenario.currency))
    cost += f" in {scenario.problem.horizon} y" if scenario.network.has_rents else ""
    guessed = "~" if any(link.has_estimated_price for link in set(design.links) ^ set(was.links)) else ""
    yield column(
        "Cost", cost, dearer, guessed + figures.amount(abs(dearer)), False, slacks.get("cost") or slacks.get("upfront")
    )
    floor, margin = Text(), Text()
    if on_floor := margins.get("reliability"):
        floor, margin = (Text(part, STYLES[on_floor.tone]) for part in (on_floor.limit, on_floor.text))
    points = rough + figures.percent(abs(safer), figures.NEAREST)
    yield column("Availability", figures.availability_of(design), safer, points, True, floor)
    name = measure_of(scenario.problem).label.capitalize().replace(" downtime", " down")  # The column is narrow.
    downtime = figures.yearly_downtime(design)
    yield column(name, downtime, -safer, rough + figures.duration(abs(safer) * SECONDS_A_YEAR), False, margin)
    if design.bandwidth is not None:
        wider = 0 if was.bandwidth is None else total([design.bandwidth, -was.bandwidth])
        figure = figures.bandwidth(design.bandwidth)
        yield column("Bandwidth", figure, wider, figures.amount(abs(wider)), True, slacks.get("bandwidth"))
    if service := service_figures(design, scenario.problem):  # They share a column, as there is room for no more.
        cells = [Text.assemble(f"{label} ", (cell.text, "bold")) for label, cell in service.items()]
        yield _Column(*cells, *(Text() for _ in range(3 - len(cells))))


def _verdicts(session: Session) -> Verdicts:
    """The solver shows only designs that it has judged to be within the limits."""
    if session.trial and session.trial.answer:
        return session.trial.answer.met or ALL_MET
    return ALL_MET


def _progress(session: Session) -> Text:
    solve = session.solve
    title = Text.assemble(("Solving", "bold cyan"), f": {solve.activity[0].lower()}{solve.activity[1:]}")
    if (so_far := solve.result) and so_far.design:
        gap = solve.bounds[-1].gap if solve.bounds else None
        title.append(f". {counted(len(so_far.front), 'design')} so far" if so_far.front else ". Best so far")
        title.append("" if gap is None else f", gap {figures.gap(gap)} or less")
    return title.append("…")


def _trial_title(session: Session) -> Text:
    scenario, trial = session.scenario, session.trial.answer if session.trial else None
    if trial is None or (design := trial.design) is None:
        return Text.assemble(("Your design", "bold magenta"), ": evaluating…")
    broken = faults(trial, design)
    broken += [f"lacks required link {id}" for id in scenario.problem.require if id not in session.link_ids]
    broken += [f"has forbidden link {id}" for id in scenario.problem.forbid if id in session.link_ids]
    if trial.met and trial.met["reliability"] is None:
        broken.append("too close to the floor to tell")
    if design.reliability == 0 or is_partial(scenario, design):
        broken = ["the terminals are not connected"]
    passed = "within the limits" if limits(scenario) else "no limits are set"
    finding = (safe("; ".join(broken)), "bold red") if broken else (passed, "")
    is_compared = session.solve.design and not session.entry.pinned
    return Text.assemble(("Your design", "bold magenta"), ", against the solver's: " if is_compared else ": ", finding)
