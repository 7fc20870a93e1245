import json

import pytest

from core import load
from tests.support import all_designs


def costs(ran):
    return [design["cost"] for design in ran.records[0]["front"]]


def test_a_single_objective_becomes_the_whole_front(ntd):
    designs = all_designs(load("bridge.toml").network).values()
    front = sorted(
        {d[:2] for d in designs if not any(e.cost <= d.cost and e.failure < d.failure for e in designs)},
    )
    front = [point for i, point in enumerate(front) if not i or point[1] < front[i - 1][1]]
    ran = ntd("pareto bridge.toml --json")
    assert costs(ran) == [cost for cost, _ in front]
    assert [d["unreliability"] for d in ran.records[0]["front"]] == pytest.approx([float(f) for _, f in front])
    assert "budget 18 is set aside" in ran.err


def test_a_limit_given_as_a_flag_narrows_the_front(ntd):
    ran = ntd("pareto bridge.toml --json --max-cost 17 --min-reliability 0.5")
    assert (costs(ran), ran.err) == ([11, 14, 17], "")


def test_the_knee_is_in_the_json_and_the_csv(ntd):
    record = ntd("pareto bridge.toml --json").records[0]
    assert record["knee"]["cost"] == 14
    assert [row["cost"] for row in ntd("pareto bridge.toml --csv").rows if row["knee"] == "true"] == ["14"]


def test_people_see_the_knee_and_programs_the_pick(ntd, folder):
    out = ntd("pareto chain.toml --map --output front.json").out
    assert out.count("Knee (#3)") == 2 and "pick" not in out.lower()
    assert "Pick (#1)" in ntd("pareto chain.toml --full").out
    written, record = json.loads((folder / "front.json").read_text()), ntd("pareto chain.toml --json").records[0]
    assert (written["design"]["cost"], written["downtimes"]) == (0, record["downtimes"])


def test_the_downtime_table_is_the_knees(ntd):
    def by_site(line):
        return ntd(line).out.partition("Downtime a year by site")[2].partition("\n\n")[0].strip()

    cost = ntd("pareto chain.toml --json").records[0]["knee"]["cost"]
    assert by_site("pareto chain.toml") == by_site(f"solve chain.toml --max-cost {cost}") != ""


def test_a_file_that_holds_the_pick_says_so(ntd):
    assert "it holds the pick" in ntd("pareto chain.toml --output front.graphml").err


def test_no_money_buys_more_downtime_than_there_is(ntd, folder):
    """Today's link is down 3.65 days. A patch for 50 saves 99% of that, where most links cost 100,000 or more."""
    links = ["A,B,0,0.99,yes", "A,B,50,0.99,no", "A,B,200000,0.9,no", "A,B,300000,0.9,no"]
    (folder / "cheap.csv").write_text("\n".join(["from,to,cost,reliability,existing", *links]))
    front = ntd("pareto cheap.csv").words
    assert "for each 100,000" in front and "3.61 days for 50 2" in front and " 23.6 min 2 3" in front
    best = ntd("analyze cheap.csv").words
    assert "Saves Per 10 " in best and "50 3.61 days 17.3 h" in best
