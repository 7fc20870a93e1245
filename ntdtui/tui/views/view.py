"""What the workbench asks of each view."""

from collections.abc import Iterable, Mapping
from typing import Protocol

from textual.containers import Vertical
from textual.message import Message

from core import InputError, Link
from core.report.reproduction import may_differ
from ntdtui.render.command_line import command_line, design_flags
from ntdtui.tui.exports import Export, export_of, gist
from ntdtui.tui.recording import Recording
from ntdtui.tui.scene import Scene, design_scene
from ntdtui.tui.session import Session
from ntdtui.tui.verdicts import broken_limits


class Editor(Protocol):
    """What a view changes the scenario through. A message could arrive after a reading has given its ids to others."""

    def change(self, changes: Mapping[str, object]) -> None: ...

    def toggle(self, link_id: str) -> None: ...


class View(Vertical):
    """One tab of the main screen.

    Only the view in front is updated. `JOB` names a job of its own, which ends when the view is left. The help
    starts with what it is `ABOUT`, and with its `KEYS`.
    """

    TITLE = ""
    LETTER = ""
    JOB = ""
    ABOUT = ""
    KEYS: Mapping[str, str] = {}
    WIDTH_FOR_MAP = 110  # From this width of the screen on, the map starts at its side.
    session: Session
    editor: Editor
    has_map = False  # Whether the map is at its side.

    class Changed(Message):
        """The screen no longer shows the session or the view's selection."""

    class CloseUpWanted(Message):
        """The map should zoom in on the view's selection."""

    def arrive(self) -> None:
        """The user has come to this view."""

    def reveal(self, found: Link | str) -> None:
        """Put the cursor on this link or site, if the view lists it."""

    def update(self) -> None:
        """Show `session`. It is called often, so it redraws only what differs."""
        raise NotImplementedError

    @property
    def is_animating(self) -> bool:
        return False

    def scene(self) -> Scene:
        return design_scene(self.session)

    def command(self) -> str:
        """The command that computes what the view shows."""
        return self._design_command()

    def about_command(self) -> str:
        """What that command gives."""
        if self.session.trial:
            return "The figures of your own design"
        return "The trade-off" if self.session.scenario.goal.is_front else "The plan: the best within the limits"

    def _design_command(self) -> str:
        session = self.session
        if session.trial:
            return self.command_on_links("evaluate", session.link_ids)
        return command_line("solve", session.entry.source, session.overrides)

    def unproven_links(self) -> Iterable[str] | None:
        """The links on the screen, if they come from a run that another might not repeat."""
        session = self.session
        return None if session.trial or is_repeatable(session.solve) else session.link_ids or None

    def about_links(self) -> str:
        """Which design those links are."""
        return "The suggested design" if self.session.scenario.goal.is_front else "The plan on the screen"

    def command_for_these_links(self) -> str | None:
        ids = None if self.session.is_stale else self.unproven_links()
        return None if ids is None else self.command_on_links("evaluate", ids)

    def command_on_links(self, verb: str, ids: Iterable[str] | None) -> str:
        """A command that measures links and solves nothing."""
        source, network = self.session.entry.source, self.session.scenario.network
        links = [] if ids is None else design_flags(network, ids)
        return command_line(verb, source, self.session.overrides, *links)

    def exports(self) -> list[Export]:
        """What can be exported, the usual one first. Raises InputError if there is nothing yet."""
        session, scenario, command = self.session, self.session.scenario, self._design_command()
        if session.trial and (trial := session.trial.answer) and trial.design:
            about = "; ".join([f"Not the solver's: {gist(trial.design, scenario)}", *broken_limits(trial)])
            return [Export("Your own design", about, scenario, trial.design, command)]
        if not session.trial and (result := session.solve.answer):
            return [export_of(result, scenario, scenario, command)]
        error = (session.trial or session.solve).error
        raise InputError(error or "there is no result yet; wait for it, or press h to take the best so far")

    def edit(self, **changes: object) -> None:
        self.editor.change(changes)

    def changed(self) -> None:
        self.post_message(self.Changed())

    def on_resize(self) -> None:
        self.changed()

    def on_table_moved(self) -> None:
        self.changed()

    def on_descendant_focus(self) -> None:
        self.changed()

    def on_descendant_blur(self) -> None:
        self.changed()


def is_repeatable(solve: Recording) -> bool:
    """Whether its answer is proven, or else owes nothing to the clock."""
    return solve.answer is not None and not may_differ(solve.answer, solve.scenario.settings)
