"""The controls for hubs, the measure and the limits on service. Each is shown only where it applies or is asked for."""

from core import Problem
from core.data.problem import measure_of
from core.io import figures
from core.io.draft import counted
from core.report.limits import service_figures
from ntdtui.render.text import listed
from ntdtui.tui import words
from ntdtui.tui.session import Session
from ntdtui.tui.tracks import SURVIVE_TRACK, THROUGHPUT_TRACK, Track, delay_track, hops_track
from ntdtui.tui.widgets.control_row import Choice, ControlRow, SiteChoice
from ntdtui.tui.widgets.slider import Slider


class ServiceControls:
    def __init__(self) -> None:
        self.delay = Slider("max_delay", "Delay", lambda delay: f"{figures.exact(delay)} ms")
        self.hops = Slider("max_hops", "Hops", figures.exact)
        self.throughput = Slider("min_throughput", "Throughput", lambda multiple: f"{figures.exact(multiple)} x")
        self.survive = Slider("survive", "Survive", lambda failures: counted(int(failures), "failure"))
        self.hubs = SiteChoice("hubs", "Hubs", "Hubs: each terminal must reach one of them")
        self.measure = Choice("measure", "Measure")
        self.sliders = self.delay, self.hops, self.throughput, self.survive
        self.rows: tuple[ControlRow, ...] = *self.sliders, self.hubs, self.measure
        self._delay_track: Track | None = None
        self._has_weights = self._has_delays = False
        self._without_delay: set[str] = set()
        self._without_bandwidth: set[str] = set()
        for row in self.rows:
            row.display = False

    def open(self, session: Session) -> None:
        network = session.scenario.network
        self._delay_track = delay_track([link.latency or 0 for link in network.links], len(network.nodes))
        self._has_weights = any(node.weight is not None for node in network.nodes)
        self._has_delays = any(link.delay is not None for link in network.links)
        self._without_delay = {link.id for link in network.links if link.latency is None}
        self._without_bandwidth = {link.id for link in network.links if link.bandwidth is None}
        self.hubs.options = dict.fromkeys((node.name for node in network.nodes), "")
        self.throughput.resting = self.survive.resting = 1

    def update(self, session: Session) -> None:
        """A row that has come stays while the scenario is open, so that the screen does not jump."""
        problem, sites = session.scenario.problem, len(session.scenario.network.nodes)
        cells = service_figures(session.design, problem) if session.design else {}
        reached = {label: cell.text for label, cell in cells.items()}
        for slider, track, lacking, need in (
            (self.delay, self._delay_track, self._without_delay, "a delay or a length"),
            (self.hops, hops_track(sites), set(), ""),
            (self.throughput, THROUGHPUT_TRACK, self._without_bandwidth, "a bandwidth"),
            (self.survive, SURVIVE_TRACK, set(), ""),
        ):
            value = getattr(problem, slider.key)
            value = None if slider is self.survive and not value else value
            hint = words.SERVICE[slider.key] + (f": {reached[slider.label]}" if slider.label in reached else "")
            is_blocked = value is None and not lacking.issubset(problem.forbid)
            slider.show(value, track, hint, f"needs {need} on each link" if is_blocked else "")
        self.hubs.show(listed(problem.hubs) or "none", self.hubs.options)
        self.hubs.picked, self.hubs.hint = tuple(problem.hubs), words.HUBS
        self.measure.show(problem.measure, words.MEASURES)
        for row in self.rows:
            if not row.display and self._applies(row, problem):
                row.display = True

    def _applies(self, row: ControlRow, problem: Problem) -> bool:
        if row is self.measure:
            return bool(measure_of(problem).uses_demands or problem.hubs or problem.demands or self._has_weights)
        if row is self.delay and self._has_delays and not self.delay.unavailable:
            return True
        if row is self.throughput and problem.demands and not self.throughput.unavailable:
            return True
        return bool(getattr(problem, row.key))
