"""The controls for sites. They take rows, so each is shown only where it applies or has been asked for."""

from core.data.failures import can_terminals_fail
from core.io import figures
from core.io.draft import counted
from ntdtui.tui import words
from ntdtui.tui.session import Session
from ntdtui.tui.tracks import SITE_TRACK, Track, site_cost_track
from ntdtui.tui.widgets.control_row import Choice, ControlRow
from ntdtui.tui.widgets.slider import Slider


class SiteControls:
    def __init__(self) -> None:
        self.reliability = Slider("site_reliability", "Site uptime", figures.floor_percent)
        self.cost = Slider("site_cost", "Site cost", figures.exact)
        self.reliability.off, self.cost.off = "100%", "0"
        self.terminal_failures = Choice("terminal_failures", "If down")
        self.rows: tuple[ControlRow, ...] = self.reliability, self.cost, self.terminal_failures
        self._cost_track: Track | None = None
        self._built: set[str] = set()
        for row in self.rows:
            row.display = False

    def open(self, session: Session) -> None:
        network = session.scenario.network
        self._cost_track = site_cost_track([link.price for link in network.links])
        self._built = {end for link in network.links if link.existing for end in (link.source, link.target)}
        self._built |= {node.name for node in network.nodes if node.existing}

    def update(self, session: Session) -> None:
        """A row that has come stays while the scenario is open, so that the screen does not jump."""
        network, problem = session.scenario.network, session.scenario.problem
        sites = session.reading.bare_sites["site_reliability"]
        hint = f"The reliability of {counted(len(sites), 'site')} with none given"
        _show(self.reliability, session, SITE_TRACK, hint, "" if sites else "is given for every site")
        sites = session.reading.bare_sites["site_cost"] - self._built
        hint = f"To set up each of {counted(len(sites), 'site')} with no price"
        _show(self.cost, session, self._cost_track, hint, "" if sites else "has no site to apply to")
        self.terminal_failures.show(problem.terminal_failures, words.TERMINAL_FAILURES)
        if not self.terminal_failures.display and can_terminals_fail(network, problem):
            self.terminal_failures.display = True
        for slider, attribute in ((self.reliability, "unreliability"), (self.cost, "cost")):
            if not (slider.display or slider.unavailable) and any(getattr(node, attribute) for node in network.nodes):
                slider.display = True


def _show(slider: Slider, session: Session, track: Track | None, hint: str, obstacle: str) -> None:
    slider.show(session.value(slider.key), track, "" if obstacle else hint, obstacle)
