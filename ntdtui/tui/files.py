"""Asking which file to open, save or export, and running the user's editor."""

import os
import shutil
import signal
import subprocess
import sys
from collections.abc import Iterator, Sequence
from contextlib import ExitStack, contextmanager, suppress
from itertools import count
from pathlib import Path

from textual.app import App, SuspendNotSupported

from core import InputError
from core.io.scenario.catalog import locate
from core.io.shell import split_command
from ntdtui.tui.dialogs.chooser import FileChooser
from ntdtui.tui.dialogs.exporting import WhatToExport
from ntdtui.tui.dialogs.prompt import TargetPrompt, as_path
from ntdtui.tui.exports import Export
from ntdtui.tui.library import OWN_FILES, Entry
from ntdtui.tui.session import Session

# The writers are imported where they are used, so that the first screen does not wait for them.


async def ask_for_file(app: App) -> Path | None:
    def found(name: str) -> Path:
        if (path := locate(as_path(name))).is_dir():
            raise InputError(f"{name} is a folder")
        return path

    about = "A workbook, a CSV list of links, a route map, a graph or a scenario."
    return await app.push_screen_wait(FileChooser("Open a file", about, "", found))


async def ask_where_to_save(app: App, session: Session) -> Path | None:
    """The file to save the settings in. Of the inputs, only the scenario's own file will do."""
    from core.io.output import check_target

    entry, scenario = session.entry, session.scenario
    in_place = entry.group == OWN_FILES and entry.path.suffix.lower() == ".toml"
    inputs = scenario.sources[1:] if in_place else scenario.sources
    prompt = TargetPrompt(
        "Save the settings as a scenario",
        "The file's comments are kept.",
        str(entry.path) if in_place else f"{entry.path.stem}.toml",
        lambda path: check_target(path, inputs, (".toml",)),
    )
    return await app.push_screen_wait(prompt)


async def ask_what_to_export(app: App, offered: Sequence[Export]) -> Export | None:
    return offered[0] if len(offered) == 1 else await app.push_screen_wait(WhatToExport(offered))


async def ask_where_to_export(app: App, entry: Entry, export: Export) -> Path | None:
    from core.io.output import REPORT_SUFFIXES, SUFFIXES, check_export, check_target

    def check(path: Path) -> None:
        check_target(path, export.scenario.sources)
        check_export(path, export.scenario)

    others = " ".join(suffix for suffix in SUFFIXES if suffix not in REPORT_SUFFIXES)
    about = f".html is a report to hand over, and .xlsx has its tables. Also: {others}"
    prompt = TargetPrompt(f"Export {export.title.lower()}", about, f"{entry.path.stem}-{export.file_name}.html", check)
    prompt.lead = f"{export.about}."
    return await app.push_screen_wait(prompt)


def edit(app: App, entry: Entry) -> Path:
    """Run the user's editor on the file, or on a new copy in the current folder if it is bundled."""
    editor, path = _editor(), entry.path
    if path.suffix.lower() in (".xlsx", ".xlsm"):
        raise InputError(f"{path} is a workbook: change it in a spreadsheet program, and it reloads when you save")
    if path.suffix.lower() in (".kmz", ".zip", ".shp", ".gpkg"):
        raise InputError(f"{path} is not text: change it in a map program, and it reloads when you save")
    if entry.group != OWN_FILES:
        names = (Path(f"{path.stem}-{n}.toml" if n > 1 else path.name) for n in count(1))
        path = shutil.copyfile(path, next(name for name in names if not os.path.lexists(name)))
    failure = None
    with ExitStack() as terminal:
        terminal.enter_context(_ignoring_interrupts())
        with suppress(SuspendNotSupported):
            terminal.enter_context(app.suspend())
        try:  # Textual takes the terminal back only if nothing is raised through it.
            subprocess.run([*editor, str(path.absolute())], check=False)
        except OSError as error:
            failure = error
    if failure:
        raise failure
    return path


@contextmanager
def _ignoring_interrupts() -> Iterator[None]:
    """The terminal sends Ctrl+C and Ctrl+\\ to the app as well as to the editor, which would inherit SIG_IGN."""
    with ExitStack() as restore:
        for number in (getattr(signal, name) for name in ("SIGINT", "SIGQUIT") if hasattr(signal, name)):
            restore.callback(signal.signal, number, signal.signal(number, lambda *_: None))
        yield


def _editor() -> list[str]:
    usual = ("notepad",) if sys.platform == "win32" else ("nano", "vi")
    named = os.environ.get("EDITOR") or os.environ.get("VISUAL") or next(filter(shutil.which, usual), "")
    with suppress(ValueError):
        words = [named] if shutil.which(named) else split_command(named)  # A path may have spaces and no quotes.
        if words and (program := shutil.which(words[0])):
            return [program, *words[1:]]  # Windows would not find code.cmd by the name code.
    raise InputError(f"the editor {named!r} was not found; set $EDITOR" if named else "set $EDITOR to your editor")
