"""The result, always in sight: its verdict, its figures, and how each differs from the baseline's."""

from rich.text import Text

from core.io.draft import counted
from core.report.judging import ALL_MET
from core.report.verdict import status
from core.report.words import sentence
from ntdtui.render.text import STYLES, plain
from ntdtui.tui import verdicts
from ntdtui.tui.baseline import baseline_of
from ntdtui.tui.figure_lines import figure_lines
from ntdtui.tui.session import Session
from ntdtui.tui.widgets.lines import Caption, retitle, title_room
from ntdtui.tui.words import without_keys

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
        if session.is_stale:
            self.say(Text("Reading…", "bold cyan"), self._figures(session))
        elif not trial and problem.uses_bandwidth and len(problem.terminals_in(session.scenario.network)) != 2:
            self.fail("Cannot solve", "Bandwidth needs exactly two terminals; press t to pick them.")
        elif error := (trial or solve).error:
            self.fail("Cannot evaluate" if trial else "Cannot solve", without_keys(error))
        elif trial:
            self.say(verdicts.of_own_design(session), self._figures(session))
        elif not solve.done:
            self.say(self._fitting(verdicts.of_running(solve)), self._figures(session))
        elif (result := solve.answer) and result.design:
            is_low = not self.styles.border_bottom[0]  # It has no border to list the assumptions on.
            titles = verdicts.of_result(solve, result, len(session.scenario.assumptions) if is_low else 0)
            self.say(self._fitting(titles), self._figures(session))
        elif result:
            claim = status(result)
            self.say(Text(claim.label, STYLES[claim.tone]), plain(sentence(claim.text)))

    def _show_assumptions(self, assumptions: tuple[str, ...]) -> None:
        """On the lower border, as the panel has no row to spare. The page of notes has them in full."""
        lead = f"{counted(len(assumptions), 'assumption')} (i): "
        self.border_subtitle = plain(lead + "; ".join(assumptions), "yellow") if assumptions else ""

    def _fitting(self, titles: list[Text]) -> Text:
        return next((title for title in titles if title.cell_len <= title_room(self)), titles[-1])

    def _figures(self, session: Session) -> Text:
        """Without a design yet, the one before stays in sight, but says that it is out of date."""
        if not session.is_stale and (design := session.design):
            trial = session.trial.answer if session.trial else None
            met = trial.met if trial and trial.met else ALL_MET  # The solver shows no design outside the limits.
            lines = figure_lines(design, baseline_of(session), session.scenario, met, *self.size)
            return Text("\n", no_wrap=True).join(lines)
        if (previous := session.previous) and previous.was_asked_for:
            first = figure_lines(previous.design, None, previous.scenario, ALL_MET, *self.size)[0]
            return Text(f"{first.plain}\nThese figures are the previous result's.", "dim", no_wrap=True)
        return Text()
