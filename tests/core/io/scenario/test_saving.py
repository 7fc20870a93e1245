import pytest
import tomlkit

from core import InputError, Status, load, solve
from core.io.scenario.catalog import locate
from core.io.scenario.saving import save
from core.io.scenario.starter import STARTER
from tests.core.io.helpers import TEXTS, TRIANGLE, rows

COMMENTED = """# Ann's plan
[problem]
max_cost = 2e4   # agreed in May
min_reliability = 0.90  # from the contract
terminals = ["Köln", "Metz"]

[network]
file = "a.csv"  # exported weekly
"""


@pytest.fixture
def plan(files):
    files.write("a.csv", TEXTS["a.csv"])
    return files.write("plan.toml", COMMENTED)


def test_saving_in_place_changes_only_what_changed(plan):
    save(plan, {"max_cost": "15000", "min_reliability": 0.9}, plan)
    assert plan.read_text("utf-8") == COMMENTED.replace("2e4", "15000")


def test_a_saved_scenario_loads_as_its_overrides_did_and_keeps_every_comment(plan, files, monkeypatch):
    monkeypatch.chdir(files.folder)
    files.write("offers.csv", "from,to,cost,reliability\nMetz,Köln,5,0.9")
    (files.folder / "out").mkdir()
    changes = {"min_reliability": None, "terminals": "all", "forbid": ["2"], "seed": 3, "offers": "offers.csv"}
    save(plan, changes, target := files.folder / "out" / "plan.toml")
    saved, wanted = load(target), load(plan, changes)
    assert (saved.network, saved.problem, saved.settings) == (wanted.network, wanted.problem, wanted.settings)
    assert all(words in target.read_text("utf-8") for words in ("Ann's", "in May", "contract", "weekly", "../a.csv"))


def test_a_network_file_is_named_by_the_new_scenario(files):
    save(files.write("a.gml", TEXTS["a.gml"]), {"max_cost": 5, "existing": True}, files.folder / "s.toml")
    saved = load(files.folder / "s.toml")
    assert (rows(saved), saved.problem.max_cost, saved.network.links[0].existing) == (TRIANGLE, 5, True)


@pytest.mark.parametrize(
    "text",
    [
        "problem = { max_cost = 3 }\nnetwork = { grid = [2, 2] }\n",
        "problem.max_cost = 3 # dotted\nnetwork.grid = [2, 2]\n",
        "[network]\ndefault_cost = 2\n[[network.links]]\nfrom = 1\nto = 2\n[problem]\nmax_cost = 3\n",
        "[[network.links]]\nfrom = 1\nto = 2\n[problem]\nmax_cost = 3\n[[network.links]]\nfrom = 3\nto = 2\n",
        "[[problem.demands]]\nfrom = 1\nto = 2\n[network]\ngrid = [2, 2]\n[problem]\nmax_cost = 3\n",
    ],
)
def test_every_way_to_write_a_table_can_be_saved(files, text):
    path = files.write("s.toml", text)
    changes = {"max_cost": None, "min_reliability": 0.5, "link_reliability": 0.8, "seed": 1}
    wanted = load(path, changes)
    save(path, changes, path)
    assert load(path) == wanted


def test_a_bundled_scenario_is_never_replaced():
    with pytest.raises(InputError, match="never overwritten"):
        save("thesis-rc", {}, locate("thesis-rc"))


def test_the_starter_solves_as_it_is(files):
    scenario = files.load("new.toml", STARTER)
    assert solve(scenario.network, scenario.problem).status is Status.OPTIMAL and not scenario.notes


@pytest.mark.parametrize(
    "damage",
    [
        lambda text: f"[problem]\n{text}",
        lambda text: text.replace("max_cost = 5", "max_cost = 50"),
        lambda text: text.replace("terminals", "# terminals"),
        lambda text: text.replace("[solver]\n", ""),
    ],
    ids=["a table twice", "another value", "a key lost", "a key in another table"],
)
def test_text_that_does_not_mean_what_was_intended_replaces_no_file(plan, monkeypatch, damage):
    dumps = tomlkit.dumps
    monkeypatch.setattr(tomlkit, "dumps", lambda document: damage(dumps(document)))
    with pytest.raises(InputError, match="nothing was written"):
        save(plan, {"max_cost": 5, "seed": 3}, plan)
    assert plan.read_text("utf-8") == COMMENTED


def test_a_path_that_toml_cannot_hold_is_not_saved_as_another(files):
    source = files.write("K\udcf6ln.csv", TEXTS["a.csv"])  # A name in Latin-1.
    with pytest.raises(InputError, match="nothing was written"):
        save(source, {}, files.folder / "s.toml")
    assert not (files.folder / "s.toml").exists()


def test_a_value_that_is_not_a_number_does_not_stop_a_save(files):
    path = files.write("s.toml", "[network]\nlinks = [{ from = 1, to = 2, cost = 1, details = { Age = nan } }]\n")
    save(path, {"max_cost": 5}, path)
    assert load(path).problem.max_cost == 5


DEMAND = '[[problem.demands]]\nfrom = "Köln"\nto = "Metz"  # the main flow\n\n'
NETWORK = '[network]\nfile = "a.csv"\n'


@pytest.mark.parametrize(
    ("text", "changes", "expected"),
    [
        (
            f"{DEMAND}{NETWORK}\n[problem]\nmax_cost = 9  # agreed\nsurvive = 0\n",
            {"max_cost": None},
            "[problem]\n# max_cost = 9  # agreed\nsurvive = 0\n",
        ),
        (f"{DEMAND}[problem]\nmax_cost = 9  # agreed\n{NETWORK}", {"max_cost": None}, "\n# max_cost = 9  # agreed\n"),
        (f"{DEMAND}[problem]\nbudget = 9  # agreed\n{NETWORK}", {"max_cost": 7}, "\n# budget = 9  # agreed\n"),
        (f"{DEMAND}{NETWORK}", {"hubs": "Metz"}, '# to = "Metz"  # the main flow\n'),
        (f"{NETWORK}existing = true  # since May", {"existing": None}, "\n# existing = true  # since May\n"),
        (
            f"[problem]\nforbid = [\n  # no permit\n  1,  # Ann\n]\n{NETWORK}",
            {},
            "  # no permit\n#   1,  # Ann\nforbid",
        ),
        (f'name = "a # b"\nproblem.survive = 0  # a\n{NETWORK}', {"survive": None}, "\n# problem.survive = 0  # a\n"),
    ],
    ids=["table last", "table after demands", "alias", "demands", "switch", "inside a list", "dotted"],
)
def test_a_comment_outlasts_the_value_beside_it(text, changes, expected, plan):
    plan.write_text(text, "utf-8")
    wanted = load(plan, changes)
    save(plan, changes, plan)
    assert expected in plan.read_text("utf-8")
    assert (load(plan).problem, load(plan).network) == (wanted.problem, wanted.network)
