"""The commands on hubs, demands and limits on service. `towns.py` works out the figures."""

import json

import pytest
from pytest import approx

from tests.ntdtui.towns import TOWNS, A, B


@pytest.fixture(autouse=True)
def towns(folder):
    (folder / "towns.toml").write_text(TOWNS)


def changes(record):
    return [(row["from"], row["before"]["unreliability"], row["unreliability"]) for row in record["downtimes"]["rows"]]


@pytest.mark.parametrize("command", ["solve", "evaluate", "analyze --links ring"])
def test_each_town_is_listed_before_and_after(ntd, command):
    (record,) = ntd(f"{command} towns.toml --hubs H --measure traffic --json").records
    assert changes(record) == [(B, approx(0.28), approx(0.14)), (A, approx(0.1), approx(0.06))]
    assert record["design"]["unreliability"] == approx((3 * 0.06 + 0.14) / 4)
    assert [(each["to"], each["traffic"]) for each in record["design"]["demands"]] == [(None, 3), (None, 1)]


def test_without_hubs_both_columns_are_to_the_same_centre(ntd):
    (record,) = ntd("solve towns.toml --json").records
    assert record["downtimes"]["centre"] == A
    assert changes(record) == [(B, approx(0.2), approx(0.2 * 0.55)), ("H", approx(0.1), approx(0.06))]
    assert f"cut off from {A}, the best-connected site" in ntd("solve towns.toml").words


def test_the_table_is_left_out_where_it_adds_nothing_or_costs_time(ntd):
    assert "downtimes" not in ntd(f"solve towns.toml --terminals H,{B} --json").records[0]
    assert "downtimes" not in ntd("solve towns.toml towns.toml --json").records[0]
    assert "downtimes" in ntd("solve towns.toml towns.toml --json --downtimes").records[1]


def test_the_table_as_csv_and_in_files(ntd, folder):
    ran = ntd("solve towns.toml --hubs H --downtimes --csv -o out.json")
    assert [(row["from"], float(row["before_unreliability"])) for row in ran.rows] == [
        (f"'{B}", approx(0.28)),
        (A, approx(0.1)),
    ]
    assert changes(json.loads((folder / "out.json").read_text()))[0] == (B, approx(0.28), approx(0.14))


def test_the_pick_of_a_front_is_marked_though_only_it_lists_its_demands(ntd):
    assert [row["pick"] for row in ntd("pareto towns.toml --hubs H --csv").rows].count("true") == 1


def test_a_report_says_what_downtime_means_and_holds_the_design_to_the_limits(ntd):
    words = ntd("solve towns.toml --hubs H --measure worst --max-delay 6 --survive 1 --map --downtimes").words
    assert "from all sites to hub H, budget 5, delay limit 6 ms, survive 1 failure" in words
    assert "Worst downtime falls 50%" in words and "those of the worst site" in words
    assert "Delay 3 ms 3 ms limit 6 ms: 3 to spare It survives any single failure." in words
    assert "★ hub" in words and "█" in words


def test_evaluate_names_the_failures_that_break_each_limit(ntd):
    line = "evaluate towns.toml --hubs H --max-delay 5 --min-throughput 1"
    (record,) = ntd(f"{line} --json").records
    assert (record["design"]["delay"], record["design"]["throughput"]) == (3, approx((8 + 2) / 4))
    found = {(breach["limit"], *breach["links"], breach["violation"]) for breach in record["breaches"]}
    assert found == {("max_delay", "ha", False), ("min_throughput", "ha", False)}
    assert "Outside the limits" not in ntd(line).words
    words = ntd(f"{line} --survive 1").words
    assert f"Outside the limits: with link 'ha' down, '{A}' to a hub takes 6 ms" in words
    assert "It fails the rule" in words


@pytest.mark.parametrize("command", ["evaluate", "analyze"])
def test_a_broken_limit_is_never_shown_as_met(ntd, command):
    words = ntd(f"{command} towns.toml --hubs H --max-hops 1 --max-delay 2.5 --links=").words
    assert "limit 2.5 ms: 0.5 over" in words and "at most 1 hop: 1 over" in words


def test_an_export_says_what_its_format_cannot_hold(ntd):
    for line in ("solve towns.toml -o design.csv", "import towns.toml -o network.csv"):
        assert ".csv: " in ntd(line).err
