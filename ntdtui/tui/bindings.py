"""The views and the keys of the main screen. A binding's tooltip is its name in the command palette."""

from textual.binding import Binding, BindingType

from ntdtui.tui.views.analysis import AnalysisView
from ntdtui.tui.views.compare import CompareView
from ntdtui.tui.views.design import DesignView
from ntdtui.tui.views.downtime import DowntimeView
from ntdtui.tui.views.dp import DpView
from ntdtui.tui.views.links import LinksView
from ntdtui.tui.views.pareto import ParetoView
from ntdtui.tui.views.progress import ProgressView
from ntdtui.tui.widgets.shortcuts import CONTROLS

VIEWS = (DesignView, LinksView, DowntimeView, ParetoView, DpView, ProgressView, AnalysisView, CompareView)
BINDINGS: list[BindingType] = [
    Binding("h", "halt", "halt", tooltip="Halt and keep the best so far"),
    Binding("u,ctrl+z", "undo", "undo", tooltip="Undo"),
    Binding("Y,ctrl+y", "redo", "redo", tooltip="Redo"),
    Binding("N", "network", "network", tooltip="Mark links as built, offer new ones, set rates and failures"),
    Binding("slash", "find", "find", tooltip="Find a site or a link"),
    Binding("plus", "zoom_map", "zoom", tooltip="Zoom into the map"),
    Binding("B", "pin", "pin", tooltip="Pin this design, to see which links come and go"),
    Binding("v", "split", "map", tooltip="Show or hide the map beside the view"),
    Binding("s", "browse", "scenarios", tooltip="List the scenarios"),
    Binding("z", "hide_controls", "controls", tooltip="Hide or show the controls", show=False),
    Binding("R", "solve_again", "again", tooltip="Solve again", show=False),
    Binding("escape", "back", "back", show=False),
    *(Binding(key, f"control({id!r})", tooltip=tip, show=False) for key, (id, tip) in CONTROLS.items()),
    *(Binding(view.LETTER, f"view({view.LETTER!r})", tooltip=f"View: {view.TITLE}", show=False) for view in VIEWS),
]
