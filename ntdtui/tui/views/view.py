"""What the workbench asks of each view."""

from collections.abc import Iterable

from textual.containers import Vertical
from textual.message import Message

from core import Design, InputError, Result, Scenario
from ntdtui.tui.command_line import command_line, name_list
from ntdtui.tui.session import Session
from ntdtui.tui.widgets.map_pane import Scene, design_scene


class View(Vertical):
    """One tab of the main screen.

    Only the view in front is updated. `JOB` names a job of its own, which ends when the view is left.
    """

    TITLE = ""
    LETTER = ""
    JOB = ""
    WIDTH_FOR_MAP = 110  # From this width of the screen on, the map starts at its side.
    session: Session
    has_map = False  # Whether the map is at its side.

    class Changed(Message):
        """The screen no longer shows the session or the view's selection."""

    def update(self) -> None:
        """Show `session`. It is called often, so it redraws only what differs."""
        raise NotImplementedError

    @property
    def is_animating(self) -> bool:
        return False

    def scene(self) -> Scene:
        return design_scene(self.session)

    def command(self) -> str:
        session = self.session
        if session.trial:
            return self.command_on_links("evaluate", session.trial_ids)
        return command_line("solve", session.entry.source, session.overrides)

    def command_on_links(self, verb: str, ids: Iterable[str] | None) -> str:
        """A command that measures links and solves nothing."""
        source, network = self.session.entry.source, self.session.scenario.network
        overrides = self.session.overrides
        if ids is None:
            return command_line(verb, source, overrides)
        built = name_list(link.id for link in network.select(ids) if not link.existing)
        return command_line(verb, source, overrides, f"--links={built}")

    def answer(self) -> tuple[Scenario, Result | Design]:
        """What to export."""
        job = self.session.trial or self.session.solve
        if job.answer is None:
            raise InputError(job.error or "there is no result yet; wait for it, or press h to take the best so far")
        return self.session.scenario, job.answer

    def changed(self) -> None:
        self.post_message(self.Changed())

    def on_table_moved(self) -> None:
        self.changed()

    def on_descendant_focus(self) -> None:
        self.changed()

    def on_descendant_blur(self) -> None:
        self.changed()
