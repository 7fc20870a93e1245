import pytest

from core import InputError, load
from core.studies.sweep.plan import Sweep
from core.studies.sweep.variation import parse_variation
from tests.core.io.helpers import SNDLIB


@pytest.mark.parametrize(
    ("text", "overrides"),
    [
        ("measure=connected,traffic", {}),
        ("max_delay=none,2ms", {}),
        ("max_hops=1:2:1", {}),
        ("min_throughput=0,1", {}),
        ("survive=0,1", {}),
        ("terminals=none,A+C", {"measure": "worst"}),
    ],
)
def test_a_run_has_the_problem_that_its_flags_would_give(tmp_path, text, overrides):
    (path := tmp_path / "a.txt").write_text(SNDLIB)
    sweep = Sweep([str(path)], [parse_variation(text)], overrides)
    for run in map(sweep.run, sweep.numbers):
        assert run.scenario.problem == load(path, overrides | dict(run.values)).problem


def test_other_traffic_gives_another_stamp(tmp_path):
    stamps = set()
    for traffic in ("195.00", "196.00"):
        (path := tmp_path / "a.txt").write_text(SNDLIB.replace("195.00", traffic))
        stamps.add(Sweep([str(path)], [parse_variation("measure=traffic")]).run(1).stamp)
    assert len(stamps) == 2


@pytest.mark.parametrize("text", ["measure=best", "survive=9", "max_hops=0"])
def test_values_that_no_scenario_takes_are_refused(text):
    with pytest.raises(InputError):
        parse_variation(text)
