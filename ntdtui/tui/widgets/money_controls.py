"""The controls for money over the years. Each is shown only where it applies or has been asked for."""

from core.data.problem import DEFAULT_YEARS
from core.io import figures
from core.io.draft import counted
from ntdtui.tui import words
from ntdtui.tui.session import Session
from ntdtui.tui.tracks import HOUR_PRICE_TRACK, YEARS_TRACK, Track, budget_track
from ntdtui.tui.widgets.slider import Slider


class MoneyControls:
    def __init__(self) -> None:
        self.years = Slider("years", "Years", lambda years: counted(int(years), "year"))
        self.upfront = Slider("max_upfront", "One-off", figures.exact)
        self.hour = Slider("downtime_cost", "Hour down", figures.exact)
        self.rows = self.upfront, self.years, self.hour
        self.years.off, self.years.start = counted(DEFAULT_YEARS, "year"), DEFAULT_YEARS
        self._upfront_track: Track | None = None
        self._has_rents = False
        for row in self.rows:
            row.display = False

    def open(self, session: Session) -> None:
        network = session.scenario.network
        prices = [*(link.price for link in network.links), *network.site_prices.values()]
        self._upfront_track, self._has_rents = budget_track(0, sum(prices), prices, proven=False), network.has_rents

    def update(self, session: Session) -> None:
        """A row that has come stays while the scenario is open, so that the screen does not jump."""
        problem = session.scenario.problem
        tracks = self._upfront_track, YEARS_TRACK, HOUR_PRICE_TRACK
        for slider, track in zip(self.rows, tracks, strict=True):
            value = getattr(problem, slider.key)
            slider.show(value, track, words.MONEY[slider.key])
            is_counted = slider is self.years and (self._has_rents or problem.downtime_cost is not None)
            if not slider.display and (value is not None or is_counted):
                slider.display = True
