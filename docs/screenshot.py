"""Writes docs/screenshot.svg: the app on a bundled backbone, just after a step of the budget."""

import asyncio
import os
import tempfile
from contextlib import chdir
from pathlib import Path

from textual.pilot import Pilot

from ntdtui.tui.app import NtdApp
from ntdtui.tui.library import Library


async def settle(app: NtdApp, pilot: Pilot) -> None:
    loader = app.bench.loader
    while loader.session is None or loader.jobs.busy:
        if loader.entry.error:
            raise SystemExit(loader.entry.error)
        await asyncio.sleep(0.1)
    await pilot.pause(0.5)


async def screenshot() -> str:
    app = NtdApp(Library(["geant"]))
    async with app.run_test(size=(120, 38)) as pilot:
        await settle(app, pilot)
        await pilot.press("right_square_bracket")
        await settle(app, pilot)
        # Some viewers would otherwise drop the spaces at the start of each piece of text.
        return app.export_screenshot(title="ntd", simplify=True).replace("<svg ", '<svg xml:space="preserve" ', 1)


if __name__ == "__main__":
    target = Path(__file__).absolute().with_name("screenshot.svg")
    # The picture should not depend on this user's files, theme or terminal.
    with tempfile.TemporaryDirectory() as empty, chdir(empty):
        os.environ.pop("NO_COLOR", None)
        os.environ.update(XDG_CONFIG_HOME=empty, COLORTERM="truecolor", TERM="xterm-256color")
        target.write_text(asyncio.run(screenshot()), encoding="utf-8")
