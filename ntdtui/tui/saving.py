"""Keeping the user's work: saving the settings, exporting a result, and the commands that are printed on quitting."""

import asyncio
from collections.abc import Iterator
from contextlib import contextmanager
from dataclasses import replace

from textual.app import App

from core import InputError
from ntdtui.render.command_line import command_line, design_flags
from ntdtui.render.text import safe
from ntdtui.tui import files, tasks
from ntdtui.tui.history import History
from ntdtui.tui.jobs import computing, explain
from ntdtui.tui.library import Entry
from ntdtui.tui.session import overrides_of
from ntdtui.tui.waiting import wait_while
from ntdtui.tui.workbench import Workbench


@contextmanager
def reporting(app: App) -> Iterator[None]:
    """Show any error as a message."""
    try:
        yield
    except Exception as error:  # noqa: BLE001 - a file that cannot be written must not cost the user their work
        app.notify("\n".join(map(safe, explain(error).splitlines())), severity="error", markup=False)


def _with_unsaved_work(bench: Workbench) -> list[Entry]:
    return [entry for entry in bench.loader.library.entries if entry.has_unsaved_work]


def losses(bench: Workbench) -> Iterator[str]:
    """A sentence for each thing that quitting would lose."""
    for entry in _with_unsaved_work(bench):
        if entry.history.is_unsaved:
            yield f"{entry.name} has changes that are not saved."
        if entry.history.has_unsaved_trial:
            yield f"Your own design for {entry.name} is not saved; x exports it."
    if bench.loader.jobs.is_running("export"):
        yield "An export is still being written."


def parting_lines(bench: Workbench) -> list[str]:
    """The commands that bring back the unsaved work, and then that of the screen."""
    lines = []
    for entry in _with_unsaved_work(bench):
        step = entry.history.current
        if entry.shown and entry.shown.rules.naming:
            step = step.on(entry.shown.rules.naming)
        overrides = overrides_of(entry, step)
        if entry.history.is_unsaved:
            lines.append(command_line("tui", entry.source, overrides))
        if step.trial is not None and step.naming:
            flags = design_flags(step.naming.network, step.trial)
            lines.append(command_line("evaluate", entry.source, overrides, *flags))
    if bench.loader.session:
        lines.append(bench.view.command())
        if exact := bench.view.command_for_these_links():
            lines += [f"# That may find another design. {bench.view.about_links()} is:", exact]
    return list(map(safe, dict.fromkeys(lines)))


async def save_settings(bench: Workbench) -> bool:
    """Ask where, and write the settings on the screen as a scenario. True if that was done."""
    from core.io.scenario.saving import save  # The first screen does not wait for the writers.

    with reporting(bench.app):
        if not (path := await files.ask_where_to_save(bench.app, bench.current_session())):
            return False
        await wait_while(lambda: bench.loader.is_reading)  # The file may have changed behind the dialog.
        session = bench.current_session()
        source, step, changes = session.entry, session.step, session.entry.history.current.changes
        await asyncio.to_thread(save, source.path, session.overrides, path)
        bench.notify(f"Saved {safe(path)}", markup=False)
        source.history.saved = changes
        target = bench.loader.library.entry_for(path)
        target.overrides = {}  # They are in the file now.
        if target is source:
            bench.watch_disk()
        else:  # The work goes on in the new file.
            target.pinned, target.shown, target.history = source.pinned, None, History()
            target.history.current, source.history.exported = replace(step, changes={}), source.history.current.trial
            bench.open(target)
        return True
    return False


async def export(bench: Workbench) -> bool:
    """Ask what and where, and write an answer of the view in front. True if that was done."""
    app, jobs = bench.app, bench.loader.jobs
    with reporting(app):
        entry = bench.current_session().entry
        offered, history = bench.view.exports(), entry.history
        trial, own_design = history.current.trial, bench.current_session().design
        if not (chosen := await files.ask_what_to_export(app, offered)):
            return False
        if not (path := await files.ask_where_to_export(app, entry, chosen)):
            return False
        await wait_while(lambda: jobs.is_running("export"))
        job = jobs.start("export", computing(tasks.export, path, chosen.scenario, chosen.answer, chosen.command))
        app.notify(f"Writing {safe(path)}…", markup=False, timeout=60)
        await wait_while(lambda: not job.done)
        app.clear_notifications()
        if job.error:
            raise InputError(job.error)
        for note in job.answer or ():
            app.notify(safe(note), severity="warning", markup=False)
        app.notify(f"Wrote {safe(path)}: {chosen.title.lower()}", markup=False)
        if chosen.answer is own_design:
            history.exported = trial
        return True
    return False


async def save_everything(bench: Workbench) -> bool:
    """Open each scenario that has unsaved work, and save it. False if the user declines, or a file fails."""
    loader = bench.loader
    while unsaved := _with_unsaved_work(bench):
        entry = unsaved[0]
        if entry is not loader.entry:
            bench.open(entry)
        await wait_while(lambda: loader.is_reading or loader.jobs.is_running("trial"))
        if entry.history.is_unsaved:
            is_saved = await save_settings(bench)
        else:
            bench.action_view("m")
            is_saved = not entry.history.has_unsaved_trial or await export(bench)
        if not is_saved:
            return False
    await wait_while(lambda: loader.jobs.is_running("export"))
    return True
