"""Small files that invite a misreading, each with its right reading. Some may be refused, in the right words."""

import json
from pathlib import Path

import pytest

from core import InputError, evaluate, load

FOLDER = Path(__file__).parent / "traps"
READINGS = json.loads((FOLDER / "readings.json").read_text("utf-8"))


def overrides(flags):
    return {flag: flag == "--existing" or flags[i + 1] for i, flag in enumerate(flags) if flag.startswith("--")}


def test_every_file_has_a_reading():
    assert {path.name for path in FOLDER.glob("[!.]*")} == {*READINGS, "readings.json"}


@pytest.mark.parametrize("name", READINGS)
def test_a_trap_is_read_right_or_refused(name):
    reading = READINGS[name]
    try:
        scenario = load(FOLDER / name, overrides(reading.get("flags", [])), to_solve=False)
    except InputError as error:
        said = str(error).replace(str(FOLDER / name), "").lower()
        words = reading.get("or_refused") or ([reading["refused"]] if "refused" in reading else [])
        assert any(word.lower() in said for word in words), said
        return
    assert "refused" not in reading
    network = scenario.network
    design = evaluate(network, terminals=scenario.problem.terminals)
    found = {
        "nodes": len(network.nodes),
        "links": len(network.links),
        "existing": sum(link.existing for link in network.links),
        **{figure: getattr(design, figure) for figure in ("cost", "reliability", "bandwidth")},
    }
    expected = {key: reading[key] for key in found if key in reading}
    assert {key: found[key] for key in expected} == pytest.approx(expected, rel=1e-8)
    assert design.cost >= reading.get("least_cost", 0)
    if "noted" in reading:
        assert any(word.lower() in " ".join(scenario.assumptions).lower() for word in reading["noted"])
