import subprocess
import sys

import pytest

from core import evaluate, load
from core.io.scenario.catalog import bundled, in_folder, locate
from tests.core.io.helpers import SNDLIB, TEXTS


def test_every_bundled_scenario_loads_under_a_name_of_its_own():
    names = [entry.name for entry in bundled()]
    assert len(set(names)) == len(names) == len(list(bundled()[0].path.parent.parent.rglob("*.toml")))
    assert all(load(name).description for name in names)
    assert names.index("k6-m1") < names.index("k10-m1")


@pytest.mark.parametrize(
    ("name", "reliability"),
    [("thesis-rc", 0.92772), ("thesis-rc2", 0.90243108), ("grid3x12", 0.917305902963), ("grid2x20", 0.745298514649)],
)
def test_bundled_networks_have_their_known_reliability(name, reliability):
    scenario = load(name)
    assert evaluate(scenario.network, terminals=scenario.problem.terminals).reliability == pytest.approx(reliability)


def test_a_folder_lists_networks_and_not_other_programs_files(files):
    others = {"pyproject.toml": "[project]\nname = 'x'", "notes.txt": "Call Ann.", "package.json": "{}", "~$a.xlsx": ""}
    networks = TEXTS | {"polska.txt": SNDLIB, "plain.txt": "1 2 30\n2 3 40\n", "broken.toml": "[network"}
    for name, text in (networks | others).items():
        files.write(name, text)
    assert {path.name for path in in_folder(files.folder)} == set(networks)


def test_a_file_wins_over_a_bundled_name(files, monkeypatch):
    monkeypatch.chdir(files.folder)
    assert locate("geant").suffix == ".toml"
    assert locate(files.write("geant", "").name).suffix == ""


def test_a_users_own_scenarios_module_neither_hides_the_bundled_ones_nor_is_hidden(tmp_path):
    (tmp_path / "scenarios.py").write_text("OWNER = 'Ann'")
    code = "import core, scenarios; print(core.load('thesis-rc').name, scenarios.OWNER)"
    last_on_the_path = f"import sys; sys.path.append(sys.path.pop(0)); {code}"
    for program in (code, last_on_the_path):
        done = subprocess.run([sys.executable, "-c", program], cwd=tmp_path, capture_output=True, text=True)
        assert done.stdout == "thesis-rc Ann\n", done.stderr
