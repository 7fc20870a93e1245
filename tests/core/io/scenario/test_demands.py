import pytest

from core import load
from core.data.demand import Demand
from core.io.scenario.saving import save
from core.io.writers.toml import scenario_text

NETWORK = """
[network]
default_bandwidth = 10
links = [{ from = "A", to = "B", length = 100 }, { from = "B", to = "C", length = 200 }]
"""
LISTED = (
    '[problem]\nmeasure = "worst"\nmax_delay = "900 us"\nmax_hops = 2\nmin_throughput = 1.5\nsurvive = 1\ndemands = [\n'
    '{ from = "A", to = "C", traffic = 0, min_reliability = "99%" },\n{ from = "C", to = "A", max_delay = 2 }]'
) + NETWORK


def test_listed_demands_stand_as_written_and_are_exported(files):
    scenario = files.load("a.toml", LISTED)
    assert scenario.problem.demands == (Demand("A", "C", 0, 0.99), Demand("C", "A", 1, None, 2))
    assert scenario.problem.max_delay == 0.9
    exported = files.load("b.toml", scenario_text(scenario))
    assert (exported.problem, exported.network) == (scenario.problem, scenario.network)


@pytest.mark.parametrize(
    ("entry", "words"),
    [
        ('{ from = "A", to = "b" }', "demand 1 (A - b): no site is named 'b'"),
        ('{ from = "A", to = "A" }', "joins a site to itself"),
        ('{ from = "A" }', "it has no 'to'"),
        ('{ from = "A", to = "B", traffic = -1 }', "0 or more"),
        ('{ from = "A", to = "B", delay = 1 }', "did you mean 'max_delay'"),
        ("5", "must be a table"),
    ],
)
def test_bad_demands_are_refused(files, entry, words):
    assert words in files.faults("a.toml", f"[problem]\ndemands = [{entry}]{NETWORK}")


def test_an_override_replaces_the_demands_also_when_saved(files):
    source, target = files.write("a.toml", LISTED), files.folder / "b.toml"
    table = files.write("d.csv", "from,to,traffic\nA,B,4\n")
    for changes, count in (({"hubs": "B"}, 0), ({"demands_file": table}, 1), ({"demands_file": None}, 0)):
        save(source, changes, target)
        assert load(target).problem == load(source, changes).problem
        assert len(load(target).problem.demands) == count


def test_a_demands_file_is_beside_its_scenario_wherever_that_is_saved(files):
    files.write("d.csv", "from,to,traffic\nA,B,4\n")
    source = files.write("a.toml", f'[problem]\ndemands_file = "d.csv"{NETWORK}')
    (files.folder / "other").mkdir()
    save(source, {"measure": "traffic"}, files.folder / "other" / "b.toml")
    assert load(files.folder / "other" / "b.toml").problem.demands == (Demand("A", "B", 4),)
