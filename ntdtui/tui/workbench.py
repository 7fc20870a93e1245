"""The main screen. Every key, message and frame ends in `update`, which shows the scenario as it stands."""

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.binding import Binding
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widget import Widget

from core import InputError
from ntdtui.render.text import plain
from ntdtui.tui.jobs import Jobs
from ntdtui.tui.library import Entry, Library
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.views.analysis import AnalysisView
from ntdtui.tui.views.compare import CompareView
from ntdtui.tui.views.design import DesignView
from ntdtui.tui.views.downtime import DowntimeView
from ntdtui.tui.views.dp import DpView
from ntdtui.tui.views.links import LinksView
from ntdtui.tui.views.pareto import ParetoView
from ntdtui.tui.views.progress import ProgressView
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.catalog import Catalog
from ntdtui.tui.widgets.control_row import Choice, ControlRow
from ntdtui.tui.widgets.controls import Controls
from ntdtui.tui.widgets.hints import Hints
from ntdtui.tui.widgets.lines import Caption, retitle
from ntdtui.tui.widgets.map_pane import MapPane
from ntdtui.tui.widgets.summary import Summary
from ntdtui.tui.widgets.tabs import Tabs

VIEWS = (DesignView, LinksView, DowntimeView, ParetoView, DpView, ProgressView, AnalysisView, CompareView)
_FRAME = 0.14  # A table that grows is drawn twice for each, once more for its scroll bar.
_DISK_POLL = 0.5
_CONTROLS = {
    "b": ("max_cost", "Set the budget"),
    "r": ("min_reliability", "Set the reliability floor"),
    "w": ("min_bandwidth", "Set the bandwidth floor"),
    "o": ("objective", "Choose the objective"),
    "t": ("terminals", "Choose the terminals"),
    "H": ("hubs", "Choose the hubs"),
    "A": ("measure", "Choose the measure of availability"),
    "L": ("max_delay", "Set the limit on delay"),
    "P": ("max_hops", "Set the limit on hops"),
    "F": ("min_throughput", "Set the throughput floor"),
    "K": ("survive", "Set the failures to survive"),
    "U": ("site_reliability", "Set the reliability of sites"),
    "C": ("site_cost", "Set the cost of sites"),
    "D": ("terminal_failures", "Count or excuse terminals that are down"),
    "M": ("method", "Choose the method"),
    "O": ("order", "Choose the DP's order"),
    "T": ("time_limit", "Set the time limit"),
}


class Workbench(Screen[None]):
    """A binding's tooltip is its name in the command palette."""

    AUTO_FOCUS = ""
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (130, "-wide"), (180, "-vast")]
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]
    BINDINGS = [
        Binding("h", "halt", "halt", tooltip="Halt and keep the best so far"),
        Binding("v", "split", "map", tooltip="Show or hide the map beside the view"),
        Binding("s", "browse", "scenarios", tooltip="List the scenarios"),
        Binding("slash", "browse(True)", "filter", tooltip="Filter the scenarios", show=False),
        Binding("z", "zoom", "zoom", tooltip="Hide or show the controls", show=False),
        Binding("R", "solve_again", "again", tooltip="Solve again", show=False),
        Binding("escape", "back", "back", show=False),
        *(Binding(key, f"control({id!r})", tooltip=tip, show=False) for key, (id, tip) in _CONTROLS.items()),
        *(Binding(view.LETTER, f"view({view.LETTER!r})", tooltip=f"View: {view.TITLE}", show=False) for view in VIEWS),
    ]

    focused = Reactive[Widget | None](None, repaint=False)  # Or each move of the focus would send the whole screen.

    class JobFinished(Message):
        pass

    def __init__(self, library: Library) -> None:
        super().__init__()
        self.loader = ScenarioLoader(library, Jobs(lambda: self.post_message(self.JobFinished())))
        self.catalog, self.controls, self.summary = Catalog(library), Controls(self.change), Summary()
        self.views = {view.LETTER: view() for view in VIEWS}
        self.view = self.views["m"]
        self.tabs, self.map, self.notice = Tabs(list(self.views.values())), MapPane(), Caption(id="notice")
        self._split: bool | None = None  # Until the user says, the width decides.
        self._wants_focus = True
        self._can_halt = self._frame_is_due = False

    def compose(self) -> ComposeResult:
        self._arrange()
        with Horizontal(id="columns"):
            yield self.catalog
            with Vertical(id="main"):
                yield from (self.controls, self.summary, self.tabs)
                yield Horizontal(*self.views.values(), self.map, self.notice, id="views")
        yield Hints()

    def on_mount(self) -> None:
        self.set_interval(_DISK_POLL, self.watch_disk)
        self.call_after_refresh(self.open, self.loader.entry)

    def on_unmount(self) -> None:
        self.loader.jobs.cancel_all()

    def open(self, entry: Entry) -> None:
        self.loader.open(entry)
        self.catalog.open, self._wants_focus = entry, True
        self.remove_class("-browsing")
        self.update()

    def watch_disk(self) -> None:
        if self.loader.watch(with_list=self.catalog.display):
            self.update()

    def _next_frame(self) -> None:
        """Most solves end within a frame. Until then only the result says that one is running, so nothing flickers."""
        session = self.loader.session
        if session and not session.solve.done and session.solve.age < _FRAME:
            self.controls.update(session)
            self.summary.update(session)
            self._ask_for_frame()
        else:
            self.update()

    def _ask_for_frame(self) -> None:
        """One timer at a time, so that slow frames cannot queue up in front of the keys."""

        def draw() -> None:
            self._frame_is_due = False
            self._next_frame()

        if not self._frame_is_due:
            self._frame_is_due = True
            self.set_timer(_FRAME, draw)

    @on(JobFinished)
    @on(View.Changed)
    def update(self) -> None:
        loader = self.loader
        if self.app.return_code is not None:
            return  # It would start jobs again.
        busy = loader.jobs.busy  # Read first: a job that ends during the update gets another.
        loader.advance()
        self._arrange()
        if self.catalog.display:
            self.catalog.update()
        if session := loader.session:
            self.controls.update(session)
            self.summary.update(session)
            self.view.session = session
            self.view.update()
            self.map.show(session, self.view.scene())
            if self._wants_focus and not self.has_class("-browsing"):
                self._wants_focus = False
                self._focus_control(self.controls.leading())
        else:
            self._show_reading()
        if busy or loader.jobs.busy or self.view.is_animating:
            self._ask_for_frame()
        if (can_halt := loader.jobs.is_running("solve", "trial", self.view.JOB)) != self._can_halt:
            self._can_halt = can_halt
            self.refresh_bindings()

    def on_resize(self) -> None:
        self._arrange()
        self.call_after_refresh(self.update)  # Some text is cut to the width that the widgets then have.

    def _arrange(self) -> None:
        split = self.size.width >= self.view.WIDTH_FOR_MAP if self._split is None else self._split
        is_open = self.loader.session is not None
        self.view.has_map = split or self.view.LETTER == "m"
        shown = {view: is_open and view is self.view for view in self.views.values()}
        others = {self.map: is_open and self.view.has_map, self.notice: not is_open}
        for widget, display in (*shown.items(), *others.items(), *((part, is_open) for part in self.controls.children)):
            if widget.display != display:
                widget.display = display

    def _show_reading(self) -> None:
        entry, error = self.loader.entry, self.loader.reading and self.loader.reading.error
        retitle(self.controls, plain(entry.name, "bold"))
        self.notice.show(Text("\n", "red").join(map(plain, error.splitlines())) if error else "")
        if error:
            self.summary.fail("Cannot read it", "Press e to edit the file, or s to choose another scenario.")
        else:
            self.summary.say(Text("Reading…", "bold cyan"))

    def on_catalog_opened(self, event: Catalog.Opened) -> None:
        self.open(event.entry)

    def change(self, key: str, value: object) -> None:
        try:
            if self.loader.session:
                self.loader.session.change(**{key: value})
        except InputError as error:
            self.notify(plain(error).plain, severity="error", markup=False)
        self._next_frame()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "halt":
            return self._can_halt  # As of the last update, or the footer could keep a hint that nothing clears.
        return action != "split" or self.view.LETTER != "m"

    def action_view(self, letter: str) -> None:
        self.remove_class("-browsing")
        if self.view is not self.views[letter]:
            self.loader.jobs.abandon(self.view.JOB)
            self.view = self.tabs.front = self.views[letter]
            self.tabs.refresh()
            self.refresh_bindings()
        self.update()
        parts = [part for part in self.view.query("*") if part.can_focus]
        if self.loader.session and parts and letter != "m":
            self.set_focus(parts[0])
        elif not self.has_class("-zoomed"):
            self.action_back()

    def _focus_control(self, control: ControlRow) -> None:
        self.remove_class("-browsing", "-zoomed")
        if self.loader.session:
            control.display = True  # Those for sites and service are hidden until they are needed.
            self.set_focus(control)

    def action_control(self, key: str) -> None:
        self._focus_control(control := self.query_one(f"#{key}", ControlRow))
        if isinstance(control, Choice) and self.loader.session:
            control.action_pick()

    def action_back(self) -> None:
        self.catalog.filter.clear()
        self._focus_control(self.controls.last)

    def action_browse(self, to_filter: bool = False) -> None:
        if self.catalog.table.has_focus and not to_filter:
            self.action_back()
            return
        self.add_class("-browsing").remove_class("-zoomed")
        self.watch_disk()
        self.update()
        self.set_focus(self.catalog.filter if to_filter else self.catalog.table)

    def action_split(self) -> None:
        self._split = not self.view.has_map
        self.update()

    def action_zoom(self) -> None:
        self.toggle_class("-zoomed")
        self.action_view(self.view.LETTER)

    def action_halt(self) -> None:
        self.loader.jobs.halt("solve", "trial", self.view.JOB)

    def action_solve_again(self) -> None:
        if self.loader.session:
            self.loader.jobs.cancel(self.view.JOB)
            self.loader.session.solve_again()
            self.update()
