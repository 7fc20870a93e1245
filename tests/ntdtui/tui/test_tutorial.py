"""The tutorial's table of keys, typed into the app."""

import re
import shutil
from pathlib import Path

from tests.ntdtui.tui.driving import in_loop, opened

DOCS = Path(__file__).parents[3] / "docs"


@in_loop
async def test_the_tutorial_leads_from_the_workbook_to_the_report(folder):
    shutil.copy(DOCS / "backbone.xlsx", folder)
    rows = re.findall(r"^\| (`.*`) \| .* \| `(.*)` \|$", (DOCS / "tutorial.md").read_text("utf-8"), re.MULTILINE)
    async with opened("thesis-rc", size=(120, 35)) as user:
        for keys, seen in rows:
            for typed in re.findall("`(.*?)`", keys):
                await (user.press("enter") if typed == "Enter" else user.burst(*typed))
                await user.settle()
            await user.sees(seen)
    report = (folder / "backbone-plan.html").read_text("utf-8")
    assert all(text in report for text in ("2,910,800", "Q-10", "ntd solve backbone.xlsx --max-cost 2920000"))
