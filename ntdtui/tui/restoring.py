"""Offering back, at the start, the work that another app did not save."""

import asyncio
import time
from pathlib import Path

from ntdtui.render.command_line import command_line
from ntdtui.tui.dialogs.restore import Restore
from ntdtui.tui.library import Entry, Library
from ntdtui.tui.recovery import Found, Recovery
from ntdtui.tui.unsaved import Work, nearby
from ntdtui.tui.waiting import wait_while
from ntdtui.tui.workbench import Workbench


async def offer_back(bench: Workbench, recovery: Recovery) -> None:
    """After a dropped connection the old app may run on for hours, so its work is offered too, if it is at hand."""
    library = bench.loader.library
    await wait_while(lambda: bench.loader.reading is None)  # A screen under a dialog would not start.
    for found in await asyncio.to_thread(recovery.left_by_others):
        if found.is_running and not _listed(found.work, library):
            continue
        answer = await bench.app.push_screen_wait(_question(found, library))
        if answer == "restore":
            await _restore(found.work, bench)
            recovery.take_over(found)
        elif answer == "discard":
            found.copy.remove()
        else:
            found.copy.release()


def _listed(work: Work, library: Library) -> Entry | None:
    return next((entry for entry in library.entries if entry.lasting_source == work.source), None)


def _question(found: Found, library: Library) -> Restore:
    work, path = found.work, nearby(Path(found.work.source))
    when = time.strftime("%Y-%m-%d %H:%M", time.localtime(found.written_at))
    whose = "Another ntd, which is still running, has" if found.is_running else "ntd ended with"
    own_design = "" if work.design is None else ", with a design of your own"
    is_there = bool(_listed(work, library)) or path.is_file()
    warning = ""
    if not is_there:
        warning = f"{path} is gone. Put it back, and this is offered again at the next start."
    elif changed := work.changed_files:
        names = ", ".join(file.name for file in changed)
        warning = f"Changed since: {names}. Your changes go on top, and u takes them back."
    return Restore(
        f"{whose} unsaved work on {path}, from {when}{own_design}.",
        command_line("tui", str(path), {**work.flags, **work.changes}),
        warning,
        can_restore=is_there,
        can_discard=not found.is_running,
    )


async def _restore(work: Work, bench: Workbench) -> None:
    loader = bench.loader
    await wait_while(lambda: loader.is_reading)
    entry = _listed(work, loader.library) or loader.library.entry_for(nearby(Path(work.source)))
    entry.overrides, entry.shown = {**entry.overrides, **work.flags}, None
    entry.history.push(work.step)
    bench.open(entry)
