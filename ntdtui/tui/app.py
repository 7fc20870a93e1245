"""The app: what holds on every screen, and the actions that reach outside it."""

import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from functools import partial

from rich.text import Text
from textual import work
from textual.app import SystemCommand
from textual.binding import Binding
from textual.filter import LineFilter
from textual.screen import Screen

from core import InputError
from ntdtui.render.text import plain, safe
from ntdtui.tui import files, themes
from ntdtui.tui.dialogs.page import Page
from ntdtui.tui.help import help_page, notes_page
from ntdtui.tui.jobs import explain
from ntdtui.tui.keyboard import OrderedKeysApp
from ntdtui.tui.library import Library
from ntdtui.tui.session import Session
from ntdtui.tui.terminal import AsciiFilter, lacks_unicode
from ntdtui.tui.workbench import Workbench


class NtdApp(OrderedKeysApp):
    TITLE = "ntd"
    CSS_PATH = "app.tcss"
    BINDINGS = [
        Binding("e", "edit", "edit", tooltip="Edit the file in $EDITOR"),
        Binding("S", "save", "save", tooltip="Save the settings as a scenario"),
        Binding("x", "export", "export", tooltip="Export the result"),
        Binding("y", "copy_command", "command", tooltip="Show and copy the command for this screen"),
        Binding("i", "notes", "notes", tooltip="Read the notes and assumptions"),
        Binding("colon", "command_palette", "palette"),
        Binding("question_mark", "help", "help", tooltip="Help on the keys and terms"),
        Binding("q,ctrl+c", "quit", "quit", tooltip="Quit"),
    ]

    def __init__(self, library: Library) -> None:
        # Without this Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self.bench = Workbench(library)
        self.last_command = ""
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

    def get_system_commands(self, screen: Screen) -> Iterable[SystemCommand]:
        yield SystemCommand("Change the theme", "It is remembered", self.action_change_theme)
        for node in (self.bench, self):
            for binding in Binding.make_bindings(node.BINDINGS):
                if binding.tooltip and not binding.key.startswith("ctrl"):
                    action = partial(self.bench.call_later, node.run_action, binding.action)
                    yield SystemCommand(binding.tooltip, f"Key {self.get_key_display(binding)}", action)
        for entry in self.bench.loader.library.entries:
            yield SystemCommand(f"Open {safe(entry.name)}", entry.group, partial(self.bench.open, entry), False)

    @contextmanager
    def _reporting(self) -> Iterator[None]:
        try:
            yield
        except Exception as error:  # noqa: BLE001 - a file that cannot be written must not cost the user their work
            self.notify("\n".join(map(safe, explain(error).splitlines())), severity="error", markup=False)

    @property
    def _session(self) -> Session:
        if self.bench.loader.session is None:
            raise InputError("no scenario is open")
        return self.bench.loader.session

    async def action_quit(self) -> None:
        self.bench.loader.jobs.cancel_all()  # They wind down while the screen does.
        self.exit()

    def action_help(self) -> None:
        self.push_screen(Page("Help", help_page()))

    def action_notes(self) -> None:
        with self._reporting():
            self.push_screen(Page("Notes", notes_page(self._session)))

    def action_copy_command(self) -> None:
        with self._reporting():
            remark = "Copied, if your terminal lets programs do that. It is also printed when you quit."
            if (result := self._session.solve.answer) is None or result.status not in ("optimal", "infeasible"):
                remark += " A run that its time limit ends may find another design each time."
            self.copy_to_clipboard(command := self.bench.view.command())
            self.last_command = safe(command)
            self.push_screen(Page("Command", Text.assemble(plain(command, "bold"), "\n\n", (remark, "dim"))))

    def action_edit(self) -> None:
        bench = self.bench
        entry = bench.catalog.current if bench.catalog.has_focus_within else bench.loader.entry
        with self._reporting():
            if entry is None or (path := files.edit(self, entry)) == entry.path:
                bench.watch_disk()
                return
            self.notify(f"Your copy is {safe(path)}", markup=False)
            bench.open(bench.loader.library.entry_for(path, entry.overrides))

    @work
    async def action_save(self) -> None:
        with self._reporting():
            if path := await files.save_settings(self, self._session):
                self.notify(f"Saved {safe(path)}", markup=False)
                entry = self.bench.loader.library.entry_for(path)
                entry.overrides = {}  # They are in the file now.
                self.bench.open(entry)

    @work
    async def action_export(self) -> None:
        with self._reporting():
            if path := await files.export_answer(self, self._session.entry, *self.bench.view.answer()):
                self.notify(f"Wrote {safe(path)}", markup=False)
