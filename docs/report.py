"""Writes docs/report.png: the top of the report that the README's example writes. It needs Chromium on the path."""

import shutil
import tempfile
from pathlib import Path

from playwright.sync_api import sync_playwright

import core

DOCS = Path(__file__).absolute().parent
WORKBOOK = DOCS / "backbone.xlsx"

if __name__ == "__main__":
    scenario = core.load(WORKBOOK, {"max_cost": 2_500_000})
    with tempfile.TemporaryDirectory() as folder, sync_playwright() as playwright:
        report = Path(folder) / "plan.html"
        core.save(report, scenario, core.solve(scenario.network, scenario.problem, scenario.settings))
        browser = playwright.chromium.launch(executable_path=shutil.which("chromium"))
        page = browser.new_page(viewport={"width": 1060, "height": 900}, device_scale_factor=0.85)
        page.goto(report.as_uri())
        height = page.evaluate("document.getElementById('build').getBoundingClientRect().bottom") + 24
        page.screenshot(
            path=DOCS / "report.png", full_page=True, clip={"x": 0, "y": 0, "width": 1060, "height": height}
        )
