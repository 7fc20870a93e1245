"""The sliders for the three limits, and the choices beside them."""

import math
from dataclasses import replace

from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical

from core import Network, Problem, Reach
from core.data.failures import constant_factor_note
from core.data.money import link_cost
from core.data.quantities import total
from core.data.settings import DEFAULT_TIME_LIMIT
from core.io import figures
from core.io.draft import counted
from core.report.assumptions import size
from core.report.limits import as_downtime, limits
from ntdtui.render.text import listed, plain, safe
from ntdtui.tui import words
from ntdtui.tui.library import OWN_FILES
from ntdtui.tui.session import Session
from ntdtui.tui.tracks import TIME_TRACK, Track, bandwidth_track, budget_track, reliability_track
from ntdtui.tui.widgets.control_row import Change, Choice, ControlRow, SiteChoice
from ntdtui.tui.widgets.lines import Caption, retitle
from ntdtui.tui.widgets.money_controls import MoneyControls
from ntdtui.tui.widgets.service_controls import ServiceControls
from ntdtui.tui.widgets.site_controls import SiteControls
from ntdtui.tui.widgets.slider import Slider


class TimeLimit(Slider):
    LABEL_WIDTH = 7


class Controls(Horizontal):
    def __init__(self, change: Change) -> None:
        super().__init__(classes="panel")
        self._change = change
        self.budget = Slider("max_cost", "Budget", figures.exact)
        self.reliability = Slider("min_reliability", "Reliability", _floor_text)
        self.bandwidth = Slider("min_bandwidth", "Bandwidth", figures.exact)
        self.objective = Choice("objective", "Objective")
        self.terminals = SiteChoice("terminals", "Terminals", "Terminals: two or more, or none for all sites")
        self.method = Choice("method", "Method")
        self.order = Choice("order", "Order")
        self.time_limit = TimeLimit("time_limit", "Time", lambda seconds: f"{figures.exact(seconds)} s")
        self.sites, self.service, self.money = SiteControls(), ServiceControls(), MoneyControls()
        self.bandwidth.display = self.order.display = False
        self.hint = Caption(id="hint")
        self.last: ControlRow = self.budget
        self._session: Session | None = None
        self._reach: Reach | None = None
        self._tracks: dict[str, tuple[Track, str]] = {}

    def compose(self) -> ComposeResult:
        sites, service = self.sites, self.service
        yield Vertical(
            self.budget,
            *self.money.rows,
            self.reliability,
            self.bandwidth,
            *service.sliders,
            sites.reliability,
            sites.cost,
            self.hint,
            id="limits",
        )
        yield Vertical(
            self.objective,
            self.terminals,
            service.hubs,
            service.measure,
            sites.terminal_failures,
            Horizontal(self.method, self.time_limit),
            self.order,
            id="choices",
        )

    def on_mount(self) -> None:
        for control in self.query(ControlRow):
            control.change = self._change

    def leading(self) -> Slider:
        """The slider of the first limit that is set."""
        sliders = self.budget, self.reliability, self.bandwidth, *self.service.sliders
        return next((slider for slider in sliders if slider.value is not None), self.budget)

    def update(self, session: Session) -> None:
        scenario = session.scenario
        problem, settings = scenario.problem, scenario.settings
        if session is not self._session:
            self._open(session)
        if (reach := session.reach).done and reach.answer is not self._reach:
            self._reach, self._tracks = reach.answer, _tracks(session, reach.answer) if reach.answer else {}
        for slider in (self.budget, self.reliability, self.bandwidth):
            value = getattr(problem, slider.key)
            track, hint = self._tracks.get(slider.key, (None, ""))
            obstacle = _no_bandwidth(session) if slider is self.bandwidth and value is None else ""
            slider.show(value, track, hint, obstacle)
        self.objective.show(scenario.goal, words.OBJECTIVES)
        unnamed = "the demands' ends" if problem.demands else "all other sites" if problem.hubs else "all sites"
        self.terminals.show(listed(problem.terminals) or unnamed, self.terminals.options)
        self.terminals.picked, self.terminals.hint = tuple(problem.terminals), words.TERMINALS
        self.method.show(settings.method, words.METHODS)
        self.order.show(settings.order, words.ORDERS)
        self.time_limit.off = f"{DEFAULT_TIME_LIMIT:g} s" if settings.max_evaluations is None else "none"
        self.time_limit.start = DEFAULT_TIME_LIMIT
        self.time_limit.show(settings.time_limit, TIME_TRACK, words.TIME_LIMIT)
        self.sites.update(session)
        self.service.update(session)
        self.money.update(session)
        self.set_class(len(settings.method) > 6, "-long-method")
        for row, applies in (
            (self.bandwidth, not self.bandwidth.unavailable),
            (self.order, settings.is_dp or settings.order != "default"),
        ):
            if row.display != (applies or row.has_focus):
                row.display = not row.display
        self._show_titles(session)
        self._show_hint()

    def _open(self, session: Session) -> None:
        is_same_file = self._session is not None and session.entry is self._session.entry
        self._session, self._reach, self._tracks = session, None, self._tracks if is_same_file else {}
        self.terminals.options = dict.fromkeys((node.name for node in session.scenario.network.nodes), "")
        if not is_same_file:
            for slider in self.query(Slider):
                slider.resting = None
            for row in (*self.sites.rows, *self.service.rows, *self.money.rows):
                row.display = row.has_focus
        self.budget.unit, self.bandwidth.unit = safe(session.scenario.cost_unit), session.scenario.bandwidth_unit
        for slider in (self.money.upfront, self.money.hour, self.sites.cost):
            slider.unit = safe(session.scenario.currency)
        self.sites.open(session)
        self.service.open(session)
        self.money.open(session)
        self.last = self.last if self.last.display else self.budget

    def _show_titles(self, session: Session) -> None:
        scenario, problem = session.scenario, session.scenario.problem
        remarks = [size(scenario.network)]
        remarks += [] if session.entry.group == OWN_FILES else ["an example; f opens your file"]
        remarks += [
            f"{len(ids)} {w}" for w, ids in (("required", problem.require), ("forbidden", problem.forbid)) if ids
        ]
        if floors := limits(scenario).get("demands"):  # No control shows this limit.
            remarks.append(floors.name)
        notes = len(scenario.notes) + bool(constant_factor_note(scenario.network, problem))
        remarks += [f"{counted(notes, 'note')} (i)"] if notes else []
        if min(len(scenario.name), 20) + len(" · ".join(remarks)) + 10 > self.size.width > 0:  # `i` has the rest.
            remarks[0] = (
                f"{counted(len(scenario.network.nodes), 'site')}, {counted(len(scenario.network.links), 'link')}"
            )
        if len(scenario.name) + len(" · ".join(remarks)) + 10 > self.size.width > 0 and len(remarks) > 2:
            del remarks[0]
        title = plain(scenario.name + ("*" if session.entry.history.is_unsaved else ""), "bold")
        title.truncate(max(self.size.width - len(" · ".join(remarks)) - 10, 20), overflow="ellipsis")
        retitle(self, title.append(" · " + " · ".join(remarks), "not bold"))

    def on_descendant_focus(self) -> None:
        if isinstance(self.screen.focused, ControlRow):
            self.last = self.screen.focused
        self._show_hint()

    def _show_hint(self) -> None:
        self.hint.show(plain(self.last.hint, "dim"))


def _floor_text(floor: float) -> str:
    return f"{time} a year" if (time := as_downtime(floor)) else figures.floor_percent(floor)


def _no_bandwidth(session: Session) -> str:
    network, problem = session.scenario.network, session.scenario.problem
    if any(link.bandwidth is None and link.id not in problem.forbid for link in network.links):
        return "is not given for every link"
    if problem.hubs:
        return "does not apply to hubs"
    return "" if len(problem.terminals_in(network)) == 2 else "needs exactly two terminals"


def _tracks(session: Session, reach: Reach) -> dict[str, tuple[Track, str]]:
    """Each slider's track, and a line on what the network allows."""
    cheapest, everything = reach.cheapest, reach.everything
    if cheapest is None or everything is None:
        return {}
    network, problem = session.scenario.network, session.scenario.problem
    terminals = problem.terminals_in(network)
    # With choices, neither need the cheap design be the cheapest nor the fullest be the best, so nothing is shaded.
    is_free = not network.choices
    proven = (
        is_free
        and not network.can_save
        and not problem.hubs
        and (len(terminals) == len(network.nodes) or (len(terminals) == 2 and not network.site_prices))
    )
    prices = [link_cost(problem, link) for link in everything.links if not link.must_stay]
    ceiling = 1 - everything.interval[0] if everything.interval else everything.reliability
    dearest = everything.cost if is_free else _dearest(network, problem)
    fullest = "All links together" if is_free else "The most reliable options"
    tracks = {
        "max_cost": (
            budget_track(cheapest.cost, dearest, prices, proven),
            f"{'Designs cost' if proven else 'Designs cost about'} {figures.price(cheapest)} to "
            + figures.with_currency(figures.marked_cost(dearest, everything.links), safe(session.scenario.cost_unit)),
        ),
        "min_reliability": (
            reliability_track(cheapest.unreliability, everything.unreliability, ceiling if is_free else math.inf),
            f"{fullest} reach {figures.availability_of(everything)}",
        ),
    }
    if everything.bandwidth is not None:
        widths = [link.bandwidth or 0 for link in (everything.links if is_free else network.links)]
        track = bandwidth_track(everything.bandwidth if is_free else max(everything.bandwidth, *widths), widths)
        hint = f"{fullest} carry {figures.bandwidth(everything.bandwidth)}"
        tracks["min_bandwidth"] = track if is_free else replace(track, most=math.inf), hint
    return tracks


def _dearest(network: Network, problem: Problem) -> float:
    """The cost of every site and link, with the dearest of each choice."""
    costs = {link.id: 0 if link.existing else link_cost(problem, link) for link in network.links}
    options = (max(costs[link.id] for link in links) for links in network.choices.values())
    others = (costs[link.id] for link in network.links if link.choice is None)
    return total([*options, *others, *network.site_prices.values()])
