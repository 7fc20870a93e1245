"""A link that can fail never becomes one that cannot, however small the chance."""

import math

import pytest

from core import load
from core.io.output import export

LEAST = math.ulp(0.0)
TEXTS = {
    "a.toml": '[network]\nlinks = [{{ from = "A", to = "B", cost = 1, {} = {} }}]',
    "a.csv": "from,to,cost,{}\nA,B,1,{}\n",
    "a.gml": "graph [ node [ id 0 ] node [ id 1 ] edge [ source 0 target 1 cost 1 {} {} ] ]",
    "a.json": '[{{"source": "A", "target": "B", "cost": 1, "{}": {}}}]',
}


def failure(scenario):
    (link,) = scenario.network.links
    return link.unreliability


@pytest.mark.parametrize("name", TEXTS)
@pytest.mark.parametrize(
    ("key", "value", "expected"),
    [
        ("failure", "1e-400", LEAST),
        ("failure", "1e-300", 1e-300),
        ("failure", "0.0", 0),
        ("reliability", "0." + "9" * 40, 1e-40),
        ("reliability", "9." + "9" * 39 + "e-1", 1e-40),
        ("reliability", "1.0", 0),
    ],
)
def test_a_tiny_failure_probability_is_kept(name, key, value, expected, files):
    assert failure(files.load(name, TEXTS[name].format(key, value))) == expected


@pytest.mark.parametrize("name", ["a.toml", "a.csv"])
def test_a_percentage_keeps_its_nines(name, files):
    assert failure(files.load(name, TEXTS[name].format("reliability", f'"99.{"9" * 38}%"'))) == 1e-40


def test_more_nines_than_a_float_can_complement_are_kept_or_refused(files):
    nines = "0." + "9" * 400
    assert failure(files.load("a.toml", TEXTS["a.toml"].format("reliability", nines))) == LEAST
    for name in ("a.csv", "a.gml", "a.json"):
        assert "must be a number" in files.faults(name, TEXTS[name].format("reliability", nines))
    assert "too long" in files.faults("a.toml", TEXTS["a.toml"].format("failure", "1e-" + "9" * 30))


def test_a_tiny_share_of_repair_time_is_kept(files):
    assert failure(files.load("a.csv", "from,to,mtbf,mttr\nA,B,1e99,1e-300\n")) == LEAST


@pytest.mark.parametrize("key", ["link_reliability", "default_reliability"])
def test_a_key_whose_nines_would_round_to_1_is_refused(key, files):
    assert "so many nines" in files.faults("a.csv", "from,to\nA,B\n", **{key: "0." + "9" * 20})
    assert failure(files.load("a.csv", "from,to\nA,B\n", **{key: "0." + "9" * 16})) == 1e-16


@pytest.mark.parametrize("suffix", ["toml", "csv", "graphml", "json"])
def test_the_least_failure_probability_survives_an_export(suffix, files, tmp_path):
    export(tmp_path / f"out.{suffix}", files.load("a.csv", TEXTS["a.csv"].format("failure", "1e-400")))
    assert failure(load(tmp_path / f"out.{suffix}")) == LEAST
