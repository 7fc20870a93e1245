"""The main screen. Every key, message and frame ends in `update`, which shows the scenario as it stands."""

from collections.abc import Mapping

from rich.text import Text
from textual import on
from textual.app import ComposeResult
from textual.containers import Horizontal, Vertical
from textual.message import Message
from textual.reactive import Reactive
from textual.screen import Screen
from textual.widget import Widget

from core import InputError, Link
from ntdtui.render.text import plain, safe
from ntdtui.tui import bindings
from ntdtui.tui.dialogs.finder import Finder
from ntdtui.tui.dialogs.network import NetworkDialog
from ntdtui.tui.jobs import Jobs
from ntdtui.tui.library import Entry, Library
from ntdtui.tui.loader import ScenarioLoader
from ntdtui.tui.recovery import Recovery
from ntdtui.tui.session import Session
from ntdtui.tui.solver import Solver
from ntdtui.tui.views.view import View
from ntdtui.tui.widgets.catalog import Catalog
from ntdtui.tui.widgets.control_row import Choice, ControlRow
from ntdtui.tui.widgets.controls import Controls
from ntdtui.tui.widgets.hints import Hints
from ntdtui.tui.widgets.lines import Caption, retitle
from ntdtui.tui.widgets.map_pane import MapPane
from ntdtui.tui.widgets.summary import Summary
from ntdtui.tui.widgets.tabs import Tabs
from ntdtui.tui.words import without_keys

_FRAME = 0.14  # A table that grows is drawn twice for each, once more for its scroll bar.
_DISK_POLL = 0.5


class Workbench(Screen[None]):
    """The controls, the result, and the view in front with its map."""

    AUTO_FOCUS = ""
    HORIZONTAL_BREAKPOINTS = [(0, "-narrow"), (130, "-wide"), (180, "-vast")]
    VERTICAL_BREAKPOINTS = [(0, "-short"), (32, "-tall")]
    BINDINGS = bindings.BINDINGS

    focused = Reactive[Widget | None](None, repaint=False)  # Or each move of the focus would send the whole screen.

    class JobFinished(Message):
        pass

    def __init__(self, library: Library, solver: Solver, recovery: Recovery | None) -> None:
        super().__init__()
        self.loader = ScenarioLoader(library, Jobs(lambda: self.post_message(self.JobFinished()), solver), recovery)
        self.catalog, self.controls, self.summary = Catalog(library), Controls(self.change), Summary()
        self.views = {view.LETTER: view() for view in bindings.VIEWS}
        for view in self.views.values():
            view.editor = self
        self.view: View = self.views["m"]
        self.tabs, self.map, self.notice = Tabs(list(self.views.values())), MapPane(), Caption(id="notice")
        self._split: bool | None = None  # Until the user says, the width decides.
        self._wants_focus = True
        self._frame_is_due = self._came_by_itself = False
        self._possible: dict[str, bool] = {}
        self.set_class(library.is_single, "-single")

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

    def current_session(self) -> Session:
        """The session, with the view brought up to date. Raises InputError if the screen shows none that holds."""
        self.update()
        if self.loader.session is None:
            raise InputError("no scenario is open")
        if self.loader.session.is_stale:
            raise InputError("the file is being read; try again in a moment")
        return self.loader.session

    @property
    def shows_a_view(self) -> bool:
        return self.loader.session is not None and not self.has_class("-browsing")

    def watch_disk(self) -> None:
        if self.loader.watch(with_list=self.catalog.display) or self.loader.messages:
            self.update()

    def _next_frame(self) -> None:
        """Most solves end within a frame. Until then only the result says that one is running, so nothing flickers."""
        session = self.loader.session
        if session and not session.solve.done and session.solve.age < _FRAME:
            self.controls.update(session)
            self._summarise(session)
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
        while loader.messages:
            self.notify("\n".join(map(safe, loader.messages.pop(0).splitlines())), severity="warning", markup=False)
        if loader.session:
            self._choose_view(loader.session)
        self._arrange()
        if self.catalog.display:
            self.catalog.update()
        if loader.session:
            self._show(loader.session)
        else:
            self._show_reading()
        if busy or loader.jobs.busy or self.view.is_animating:
            self._ask_for_frame()
        self._update_hints()

    def _update_hints(self) -> None:
        loader = self.loader
        possible = {
            "halt": loader.jobs.is_running("solve", "trial", "draws", self.view.JOB),
            "undo": loader.history.can_undo,
            "redo": loader.history.can_redo,
            "pin": loader.session is not None,
        }
        if possible != self._possible:
            self._possible = possible
            self.refresh_bindings()

    def _choose_view(self, session: Session) -> None:
        """A bare network opens on its analysis, which gives way to the map once something is asked."""
        if session.is_bare and self._wants_focus:
            self._bring_forward(self.views["a"])
            self._came_by_itself = True
        elif self._came_by_itself and not session.is_bare:
            self._bring_forward(self.views["m"])

    def _bring_forward(self, view: View) -> None:
        self._came_by_itself = False
        if self.view is not view:
            self.loader.jobs.abandon(self.view.JOB)
            self.view = self.tabs.front = view
            view.arrive()
            self.tabs.refresh()
            self.refresh_bindings()

    def _show(self, session: Session) -> None:
        self.controls.update(session)
        self._summarise(session)
        self.view.session = session
        if not session.is_stale:
            self.view.update()
            self.map.show(session, self.view.scene())
        if (self._wants_focus or self.focused is None) and not self.has_class("-browsing"):
            self._wants_focus = False
            self._focus_control(self.controls.leading())

    def _summarise(self, session: Session) -> None:
        has_offers = not all(link.existing for link in session.scenario.network.links)
        if session.is_bare and not session.is_stale and (self.view.LETTER == "a" or not has_offers):
            self.summary.offer_next_step(session)
        else:
            self.summary.update(session)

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
            self.summary.fail(
                "Cannot read it", "N chooses its columns, statuses and sheets. e edits it, and f opens another."
            )
        else:
            self.summary.say(Text("Reading…", "bold cyan"))

    def on_catalog_opened(self, event: Catalog.Opened) -> None:
        self.open(event.entry)

    def change(self, changes: Mapping[str, object], continues: bool = False) -> None:
        try:
            if self.loader.session:
                self.loader.change(changes, continues)
        except InputError as error:
            self.notify(safe(without_keys(str(error))), severity="error", markup=False)
        self._next_frame()

    def toggle(self, link_id: str) -> None:
        self.loader.toggle(link_id)
        self.update()

    def on_view_close_up_wanted(self) -> None:
        self._show_map()
        self.call_after_refresh(self.map.close_up)

    def on_map_pane_clicked(self, event: MapPane.Clicked) -> None:
        self._mark(event.found)

    def _mark(self, found: Link | str | None) -> None:
        if found is not None:
            self.view.reveal(found)
        self.update()
        self.map.mark(found)

    def _show_map(self) -> None:
        if not self.view.has_map:
            self._split = True
            self.update()

    def check_action(self, action: str, parameters: tuple[object, ...]) -> bool:
        if action == "halt":  # As of the last update, or the footer could keep a hint that nothing clears.
            return self._possible.get(action, False)
        if action in ("undo", "redo"):
            return self.loader.history.can_undo if action == "undo" else self.loader.history.can_redo
        if action in ("pin", "zoom_map", "split") and self.loader.session is None:
            return False
        return action != "split" or self.view.LETTER != "m"

    def action_undo(self) -> None:
        self.loader.undo()
        self.update()

    def action_redo(self) -> None:
        self.loader.redo()
        self.update()

    def action_network(self) -> None:
        self.app.push_screen(NetworkDialog(self.loader))

    def action_pin(self) -> None:
        if self.loader.session:
            self.loader.session.toggle_pin()
            self.update()

    def action_zoom_map(self) -> None:
        if self.loader.session:
            self._show_map()
            self.set_focus(self.map)
            self.map.action_zoom(1)

    def action_find(self) -> None:
        def show(found: Link | str | None) -> None:
            if found is not None and self.loader.session is session:
                self._mark(found)
                self.call_after_refresh(self.map.close_up)

        if self.catalog.has_focus_within:
            self.set_focus(self.catalog.filter)
        elif session := self.loader.session:
            self.app.push_screen(Finder(session, "Find a site or a link"), show)

    def action_view(self, letter: str) -> None:
        self.remove_class("-browsing")
        self._bring_forward(self.views[letter])
        self._arrange()
        parts = [part for part in self.view.query("*") if part.can_focus]
        if self.loader.session and parts and letter != "m":
            self.set_focus(parts[0])
        elif not self.has_class("-no-controls"):
            self.action_back()
        self.update()

    def _focus_control(self, control: ControlRow) -> None:
        self.remove_class("-browsing", "-no-controls")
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

    def action_browse(self) -> None:
        if self.catalog.table.has_focus:
            self.action_back()
            return
        self.add_class("-browsing").remove_class("-no-controls")
        self.watch_disk()
        self.update()
        self.set_focus(self.catalog.table)

    def action_split(self) -> None:
        self._split = not self.view.has_map
        self.update()

    def action_hide_controls(self) -> None:
        self.toggle_class("-no-controls")
        self.action_view(self.view.LETTER)

    def action_halt(self) -> None:
        self.loader.jobs.halt("solve", "trial", "draws", self.view.JOB)

    def action_solve_again(self) -> None:
        if self.loader.session and not self.loader.is_reading:
            self.loader.jobs.cancel(self.view.JOB)
            self.loader.session.retry()
            self.update()
