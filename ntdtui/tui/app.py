"""The app: what holds on every screen, and the actions that reach outside it."""

import os
from collections.abc import Iterable, Sequence
from functools import partial

from rich.text import Text
from textual import work
from textual.app import SystemCommand
from textual.binding import Binding
from textual.filter import LineFilter
from textual.screen import Screen

from ntdtui.render.text import plain, safe
from ntdtui.tui import files, link_forms, saving, themes
from ntdtui.tui.dialogs.leaving import Leaving
from ntdtui.tui.dialogs.page import Page
from ntdtui.tui.help import help_page, notes_page
from ntdtui.tui.keyboard import OrderedKeysApp
from ntdtui.tui.library import Library
from ntdtui.tui.recovery import Recovery
from ntdtui.tui.restoring import offer_back
from ntdtui.tui.solver import Solver
from ntdtui.tui.terminal import AsciiFilter, lacks_unicode
from ntdtui.tui.workbench import Workbench


class NtdApp(OrderedKeysApp):
    TITLE = "ntd"
    CSS_PATH = "app.tcss"
    BINDINGS = [
        Binding("x", "export", "report", tooltip="Export a report, or the result in another format"),
        Binding("f", "open_file", "open", tooltip="Open a file"),
        Binding("dollar_sign", "change_price", "price", tooltip="Change a link's price or rent", show=False),
        Binding("ampersand", "add_link", "add", tooltip="Add a link", show=False),
        Binding("e", "edit", "edit", tooltip="Edit the file in $EDITOR"),
        Binding("S", "save", "save", tooltip="Save the settings as a scenario"),
        Binding("y", "copy_command", "command", tooltip="Show and copy the command for this screen"),
        Binding("i", "notes", "notes", tooltip="Read the notes and assumptions"),
        Binding("colon", "command_palette", "palette"),
        Binding("question_mark", "help", "help", tooltip="Help on the keys and terms"),
        Binding("q,ctrl+c", "quit", "quit", tooltip="Quit"),
    ]

    def __init__(self, library: Library, solver: Solver | None = None, recovery: Recovery | None = None) -> None:
        # Without this Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self.bench = Workbench(library, solver or Solver(), recovery)
        self._recovery = recovery
        self.has_quit_by_choice = False
        self._ascii = [AsciiFilter()] if lacks_unicode() else []
        self.register_theme(themes.TERMINAL)
        self.ansi_theme_dark = themes.DARK_PALETTE
        if self.no_color or self.console.color_system in ("standard", None):
            self.theme = themes.TERMINAL.name
        else:
            self.theme = name if (name := themes.remembered()) in self.available_themes else themes.DEFAULT

    def get_default_screen(self) -> Screen:
        return self.bench

    def get_theme_variable_defaults(self) -> dict[str, str]:
        return themes.VARIABLES

    def get_line_filters(self) -> Sequence[LineFilter]:
        return [*super().get_line_filters(), *self._ascii]

    def on_mount(self) -> None:
        self.watch(self, "theme", themes.remember, init=False)
        if self._recovery:
            self.run_worker(offer_back(self.bench, self._recovery), name="restoring")

    def get_system_commands(self, screen: Screen) -> Iterable[SystemCommand]:
        yield SystemCommand("Change the theme", "It is remembered", self.action_change_theme)
        for node in (self.bench, self):
            for binding in Binding.make_bindings(node.BINDINGS):
                if binding.tooltip and not binding.key.startswith("ctrl"):
                    action = partial(self.bench.call_later, node.run_action, binding.action)
                    yield SystemCommand(binding.tooltip, f"Key {self.get_key_display(binding)}", action)
        for entry in self.bench.loader.library.entries:
            yield SystemCommand(f"Open {safe(entry.name)}", entry.group, partial(self.bench.open, entry), False)

    async def action_quit(self) -> None:
        reasons = list(saving.losses(self.bench))
        if not reasons or isinstance(self.screen, Leaving):
            self.leave()
        else:
            self.push_screen(Leaving(reasons), self._take_answer)

    def _take_answer(self, answer: str | None) -> None:
        if answer == "quit":
            self.leave()
        elif answer == "save":
            self._save_and_quit()

    @work
    async def _save_and_quit(self) -> None:
        if await saving.save_everything(self.bench):
            await self.action_quit()

    def leave(self, return_code: int = 0) -> None:
        """Quit without a question."""
        self.bench.update()  # The parting commands are those of the view.
        self.bench.loader.jobs.cancel_all()  # They wind down while the screen does.
        self.has_quit_by_choice = return_code == 0
        self.exit(return_code=return_code)

    def parting_lines(self) -> list[str]:
        """The commands to print in the terminal after the app."""
        return saving.parting_lines(self.bench)

    def action_help(self) -> None:
        self.push_screen(Page("Help", help_page(self.bench.view if self.bench.shows_a_view else None)))

    def action_notes(self) -> None:
        with saving.reporting(self):
            self.push_screen(Page("Notes", notes_page(self.bench.current_session())))

    def action_copy_command(self) -> None:
        with saving.reporting(self):
            self.bench.current_session()
            view = self.bench.view
            self.copy_to_clipboard(command := view.command())
            remark = "Copied, if your terminal lets programs do that. It is also printed when you quit."
            page = Text.assemble(f"{view.about_command()}:\n\n", plain(command, "bold"), "\n\n", (remark, "dim"))
            if exact := view.command_for_these_links():
                warning = f"This run is not proven, and another may find another design. {view.about_links()} is:"
                page += Text.assemble("\n\n", (warning, "yellow"), "\n\n", plain(exact, "bold"))
            self.push_screen(Page("Command", page))

    @work
    async def action_open_file(self) -> None:
        if path := await files.ask_for_file(self):
            self.bench.open(self.bench.loader.library.entry_for(path))

    @work
    async def action_change_price(self) -> None:
        with saving.reporting(self):
            await link_forms.change_price(self.bench)

    @work
    async def action_add_link(self) -> None:
        with saving.reporting(self):
            await link_forms.add_link(self.bench)

    def action_edit(self) -> None:
        bench = self.bench
        entry = bench.catalog.current if bench.catalog.has_focus_within else bench.loader.entry
        with saving.reporting(self):
            if entry is None or (path := files.edit(self, entry)) == entry.path:
                bench.watch_disk()
                return
            self.notify(f"Your copy is {safe(path)}", markup=False)
            bench.open(bench.loader.library.entry_for(path, entry.overrides))

    @work
    async def action_save(self) -> None:
        await saving.save_settings(self.bench)

    @work
    async def action_export(self) -> None:
        await saving.export(self.bench)
