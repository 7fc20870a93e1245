"""Use the installed commands and the app once each, so that every dependency does some of its real work.

It writes files in the current folder.
"""

import json
import subprocess
import sys
from pathlib import Path

import openpyxl

sys.path.append(str(Path(__file__).parents[1] / "tests/ntdtui/tui"))
from pseudo_terminal import NTD, Terminal

LINKS = [
    ("From", "To", "Cost", "Availability"),
    ("Köln", "Metz", 5, 0.9),
    ("Metz", "Liège", 6, 0.9),
    ("Liège", "Köln", 7, 0.9),
]
# tomlkit 0.15.0 garbles an inline table when a key is added to it.
PLAN = """problem = { objective = "min-cost", max_cost = 20 }

[network]
file = "links.xlsx"  # Exported weekly.
"""


def ntd(*arguments: str) -> str:
    return subprocess.run([NTD, *arguments], check=True, stdout=subprocess.PIPE, encoding="utf-8").stdout


def solved(*arguments: str) -> tuple[str, float]:
    result = json.loads(ntd("solve", *arguments, "--json"))
    return result["status"], result["design"]["cost"]


def check_help() -> None:
    assert "solve" in ntd("--help")
    assert subprocess.check_output([sys.executable, "-Pm", "ntdtui", "--version"], text=True) == ntd("--version")


def check_reports() -> None:
    assert "Build 3 links for 3810.9" in ntd("solve", "abilene", "-o", "report.html", "-o", "report.xlsx")
    assert "Indianapolis" in Path("report.html").read_text("utf-8")
    sheets = openpyxl.load_workbook("report.xlsx")
    assert any("Indianapolis" in row for sheet in sheets for row in sheet.values)


def check_linear_programs() -> None:
    assert solved("polska-survive")[0] == "optimal"


def check_readers() -> None:
    workbook = openpyxl.Workbook()
    for row in LINKS:
        workbook.active.append(row)
    workbook.save("links.xlsx")
    Path("links.csv").write_text("\n".join(",".join(map(str, row)) for row in LINKS), "cp1252")
    ntd("import", "links.csv", "-o", "links.graphml")
    for name in ("links.xlsx", "links.graphml"):
        assert solved(name, "--max-cost", "11", "-o", "map.svg") == ("optimal", 11)
        assert "Liège" in Path("map.svg").read_text("utf-8")


def check_maps() -> None:
    ntd("import", str(Path(__file__).parents[1] / "docs/fibre.kmz"), "--existing", "-o", "fibre.toml")
    assert solved("fibre.toml", "--candidates", "3", "--max-cost", "150", "-o", "plan.kml", "-o", "map.svg")[1] > 100
    assert "Shared trench" in Path("map.svg").read_text("utf-8")
    samples = Path(__file__).parents[1] / "tests/core/io/maps/samples"
    for name in ("trench-shapefiles.zip", "trench-map.gpkg", "trench-utm.geojson", "trench-wkt.csv"):
        assert 1750 < json.loads(ntd("evaluate", str(samples / name), "--json"))["design"]["downtime_seconds"] < 1830


def check_app_solves_and_saves() -> None:
    plan = Path("plan.toml")
    plan.write_text(PLAN, "utf-8")
    with Terminal([NTD, "tui", "plan.toml", "--min-reliability", "0.95"]) as terminal:
        terminal.expect("Optimal")
        for keys, answer in [("S", "comments are kept"), ("\r", "plan.toml exists"), ("y", "Saved plan.toml")]:
            terminal.send(keys)
            terminal.expect(answer)
        terminal.quit()
        assert terminal.process.returncode == 0
    assert solved("plan.toml") == ("optimal", 18)
    assert "Exported weekly" in plan.read_text("utf-8")


if __name__ == "__main__":
    for check in (check_help, check_reports, check_linear_programs, check_readers, check_maps):
        check()
    check_app_solves_and_saves()
    print("The commands and the app work.")
