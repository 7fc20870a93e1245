"""The best design and the proven bound, closing in on each other."""

from rich.text import Text
from textual.app import ComposeResult

from core.io.key_names import in_words
from core.report.method import account, bound_figure
from ntdtui.render.plot import Plot, Point, Scale, Series
from ntdtui.tui.recording import Recording
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.lines import Caption
from ntdtui.tui.widgets.plot_pane import PlotPane
from ntdtui.tui.words import titled

_MOST_POINTS = 300


class ProgressView(View):
    TITLE, LETTER = "Progress", "g"
    ABOUT = "The best design and the proven bound, as the solver closes the gap between them."

    def __init__(self) -> None:
        super().__init__()
        self.plot, self.details = PlotPane(), Caption(classes="details")

    def compose(self) -> ComposeResult:
        yield self.plot
        yield self.details

    def update(self) -> None:
        self.plot.show(convergence(self.session.solve))
        self.details.show(_account(self.session.solve))


def convergence(solve: Recording) -> Plot | None:
    """The plot of the best design and the bound over time.

    For two objectives there is no bound, so it shows the set growing.
    """
    goal, result = solve.scenario.goal, solve.answer
    steps, bounds = list(solve.improvements), [(event.seconds, event.bound) for event in list(solve.bounds)]
    # Whole seconds while it runs, so that the plot is not drawn again for every frame.
    end = result.seconds if result else 0 if solve.done else int(solve.seconds)
    if goal.is_front:
        sizes: list[Point] = [(step.seconds, step.front_size) for step in steps]
        sizes += [(end, len(result.front))] if result and result.front else []
        return Plot(Scale("seconds"), Scale("designs in the Pareto set"), [_series(sizes, end, "")]) if sizes else None
    axis = goal.axes[0]
    in_nines = axis == "reliability" and any(step.design.unreliability < 0.5 for step in steps)
    figure = "unreliability" if in_nines else axis
    best = [(step.seconds, getattr(step.design, figure)) for step in steps]
    best += [(end, getattr(result.design, figure))] if result and result.design else []
    bounds += [(end, result.bound)] if result and result.bound is not None else []
    bounds = [(seconds, max(1 - bound, 0)) for seconds, bound in bounds] if in_nines else bounds
    if not (best or bounds):
        return None
    end = max(end, *(seconds for seconds, _ in best + bounds))
    series = [_series(best, end, "best design"), _series(bounds, end, "proven bound" if bounds else "", dotted=True)]
    label = (
        "downtime a year" if in_nines else titled(in_words(axis), solve.scenario.cost_unit if "cost" in axis else "")
    )
    return Plot(Scale("seconds"), Scale(label, nines=in_nines), series)


def _series(points: list[Point], end: float, label: str, dotted: bool = False) -> Series:
    """Thinned out, and carried on to the end of the run."""
    if points:
        points = [*points[:: len(points) // _MOST_POINTS + 1], points[-1], (max(end, points[-1][0]), points[-1][1])]
    return Series(points, label, "yellow" if dotted else "green", "", "steps", dotted)


def _account(solve: Recording) -> Text:
    if result := solve.answer:
        return Text(" ".join(account(result)))
    if solve.done:
        return Text()
    goal = solve.scenario.goal
    bound = f"; the bound is {bound_figure(goal, solve.bounds[-1].bound)}" if solve.bounds else ""
    return Text(f"{solve.activity}{bound}…", "cyan")
