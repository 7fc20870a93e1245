"""The app: what holds on every screen, and the actions that reach outside it."""

import asyncio
import os
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from functools import partial

from rich.text import Text
from textual import work
from textual.app import SystemCommand
from textual.binding import Binding
from textual.filter import LineFilter
from textual.screen import Screen

from core import InputError
from ntdtui.render.text import plain, safe
from ntdtui.tui import files, tasks, themes
from ntdtui.tui.command_line import command_line
from ntdtui.tui.dialogs.leaving import Leaving
from ntdtui.tui.dialogs.page import Page
from ntdtui.tui.help import help_page, notes_page
from ntdtui.tui.history import History
from ntdtui.tui.jobs import computing, explain
from ntdtui.tui.keyboard import OrderedKeysApp
from ntdtui.tui.library import Entry, Library
from ntdtui.tui.session import Session, overrides_of
from ntdtui.tui.solver import Solver
from ntdtui.tui.terminal import AsciiFilter, lacks_unicode
from ntdtui.tui.workbench import Workbench

_POLL_SECONDS = 0.05


class NtdApp(OrderedKeysApp):
    TITLE = "ntd"
    CSS_PATH = "app.tcss"
    BINDINGS = [
        Binding("x", "export", "report", tooltip="Export a report, or the result in another format"),
        Binding("f", "open_file", "open", tooltip="Open a file"),
        Binding("e", "edit", "edit", tooltip="Edit the file in $EDITOR"),
        Binding("S", "save", "save", tooltip="Save the settings as a scenario"),
        Binding("y", "copy_command", "command", tooltip="Show and copy the command for this screen"),
        Binding("i", "notes", "notes", tooltip="Read the notes and assumptions"),
        Binding("colon", "command_palette", "palette"),
        Binding("question_mark", "help", "help", tooltip="Help on the keys and terms"),
        Binding("q,ctrl+c", "quit", "quit", tooltip="Quit"),
    ]

    def __init__(self, library: Library, solver: Solver | None = None) -> None:
        # Without this Textual answers NO_COLOR with shades of grey.
        super().__init__(ansi_color=True if "NO_COLOR" in os.environ else None)
        self.animation_level = "none"
        self.bench = Workbench(library, solver or Solver())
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
        if self.bench.loader.session.is_stale:
            raise InputError("the file is being read; try again in a moment")
        return self.bench.loader.session

    @property
    def _unsaved(self) -> list[Entry]:
        return [entry for entry in self.bench.loader.library.entries if entry.history.is_unsaved]

    async def action_quit(self) -> None:
        loader = self.bench.loader
        reasons = [f"{entry.name} has changes that are not saved." for entry in self._unsaved]
        reasons += ["Your own design is not saved; x exports it."] if loader.step.trial is not None else []
        reasons += ["An export is still being written."] if loader.jobs.is_running("export") else []
        if not reasons or isinstance(self.screen, Leaving):
            self._leave("quit")
        else:
            self.push_screen(Leaving(reasons), self._leave)

    def _leave(self, answer: str | None) -> None:
        if answer == "quit":
            self.bench.loader.jobs.cancel_all()  # They wind down while the screen does.
            self.exit()
        elif answer == "save":
            self._save_and_quit()

    @work
    async def _save_and_quit(self) -> None:
        bench = self.bench
        for entry in self._unsaved:
            if entry is not bench.loader.entry:
                bench.open(entry)
            while bench.loader.is_reading:
                await asyncio.sleep(_POLL_SECONDS)
            if not await self._save():
                return
        if bench.loader.step.trial is None or await self._export():
            await self.action_quit()

    def parting_lines(self) -> list[str]:
        """For the terminal after the app: the commands of the screen, and of other scenarios with changes."""
        loader = self.bench.loader
        others = (entry for entry in self._unsaved if entry is not loader.entry or not loader.session)
        lines = [command_line("tui", each.source, overrides_of(each, each.history.current)) for each in others]
        if loader.session:
            lines.append(self.bench.view.command())
            if exact := self.bench.view.command_for_these_links():
                lines += ["# That may find another design. This one is:", exact]
        return list(map(safe, lines))

    def action_help(self) -> None:
        self.push_screen(Page("Help", help_page()))

    def action_notes(self) -> None:
        with self._reporting():
            self.push_screen(Page("Notes", notes_page(self._session)))

    def action_copy_command(self) -> None:
        with self._reporting():
            view = self.bench.view
            view.session = self._session
            self.copy_to_clipboard(command := view.command())
            remark = "Copied, if your terminal lets programs do that. It is also printed when you quit."
            page = Text.assemble(plain(command, "bold"), "\n\n", (remark, "dim"))
            if exact := view.command_for_these_links():
                warning = "This run is not proven, and another may find another design. These very links are:"
                page += Text.assemble("\n\n", (warning, "yellow"), "\n\n", plain(exact, "bold"))
            self.push_screen(Page("Command", page))

    @work
    async def action_open_file(self) -> None:
        if path := await files.ask_for_file(self):
            self.bench.open(self.bench.loader.library.entry_for(path))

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
        await self._save()

    async def _save(self) -> bool:
        with self._reporting():
            session = self._session
            if path := await files.save_settings(self, session):
                self.notify(f"Saved {safe(path)}", markup=False)
                history, entry = session.entry.history, self.bench.loader.library.entry_for(path)
                history.saved = history.current.changes
                entry.overrides = {}  # They are in the file now.
                if entry is session.entry:
                    self.bench.watch_disk()
                else:
                    entry.pinned, entry.shown, entry.history = session.entry.pinned, None, History()
                    entry.history.current = replace(session.step, changes={})
                    self.bench.open(entry)
                return True
        return False

    @work
    async def action_export(self) -> None:
        await self._export()

    async def _export(self) -> bool:
        with self._reporting():
            entry, view = self._session.entry, self.bench.view
            (scenario, answer), command = view.answer(), view.command()
            if not (path := await files.ask_where_to_export(self, entry, scenario, answer)):
                return False
            jobs = self.bench.loader.jobs
            while jobs.is_running("export"):
                await asyncio.sleep(_POLL_SECONDS)
            job = jobs.start("export", computing(tasks.export, path, scenario, answer, command))
            self.notify(f"Writing {safe(path)}…", markup=False, timeout=60)
            while not job.done:
                await asyncio.sleep(_POLL_SECONDS)
            self.clear_notifications()
            if job.error:
                raise InputError(job.error)
            for note in job.answer or ():
                self.notify(safe(note), severity="warning", markup=False)
            self.notify(f"Wrote {safe(path)}", markup=False)
            return True
        return False
