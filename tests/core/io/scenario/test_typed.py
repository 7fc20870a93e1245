import pytest

from core import InputError, load
from core.data.quantities import complement
from core.io.scenario.keys import parse_overrides
from core.io.scenario.saving import save


@pytest.mark.parametrize(
    ("key", "text", "value"),
    [
        ("max_cost", "2M", 2e6),
        ("budget", "5k", 5000),
        ("max_cost", "2.000.000 €", 2e6),
        ("max_cost", "450.000 €", 450000),
        ("max_cost", "$1,200", 1200),
        ("max_cost", "1,5 Mio. EUR", 1.5e6),
        ("cost_per_km", "9k€/km", 9000),
        ("time_limit", "2 min", 120),
        ("repair_hours", "2 days", 48),
        ("default_length", "500 m", 0.5),
        ("samples", "1M", 10**6),
    ],
)
def test_values_as_people_type_them(key, text, value):
    assert list(parse_overrides({key: text}).values()) == [value]


@pytest.mark.parametrize(
    ("overrides", "words"),
    [
        ({"min_reliability": "99.99"}, 'write "99.99%"'),
        ({"min_reliability": "0." + "9" * 17}, "so many nines"),
        ({"max_downtime": "5"}, "with its unit"),
        ({"max_downtime": "1h", "min_reliability": 0.9}, "keep one"),
        ({"max_cost": "1,200 €"}, "thousands or decimals"),
        ({"max_cost": "5 km"}, "such as 2500"),
        ({"min_bandwidth": "10G"}, "must be a number"),
    ],
)
def test_what_is_unclear_gets_a_hint(overrides, words):
    with pytest.raises(InputError, match=words):
        parse_overrides(overrides)


@pytest.mark.parametrize("text", ["1h", "60 min/yr", "3600 s a year"])
def test_a_downtime_is_a_floor_that_just_allows_it(text):
    floor = parse_overrides({"max_downtime": text})["min_reliability"]
    assert 0 <= complement(floor) - 1 / 8766 < 3e-16


def test_a_scenario_takes_them_and_saving_keeps_one_spelling(files, tmp_path):
    text = '[problem]\nbudget = "5k €"\nmax_downtime = "8.766h"\n[network]\nlinks = [{from=1, to=2, cost="2k"}]\n'
    scenario = files.load("a.toml", text)
    assert (scenario.problem.max_cost, scenario.network.links[0].cost, scenario.currency) == (5000, 2000, "€")
    assert scenario.problem.min_reliability == pytest.approx(0.999, abs=1e-15)
    save(tmp_path / "a.toml", {"min_reliability": 0.9}, tmp_path / "b.toml")
    assert load(tmp_path / "b.toml").problem.min_reliability == 0.9
