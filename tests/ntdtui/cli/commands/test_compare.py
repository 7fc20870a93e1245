import json
import signal
from dataclasses import replace

import pytest

from core.studies import runs

QUICK = "--max-evaluations 3000"


def test_the_table(ntd, golden):
    ran = ntd(f"compare bridge.toml {QUICK}")
    assert (ran.code, max(map(len, ran.out.splitlines())) <= 80) == (0, True)
    golden("compare.txt", ran.out)


def test_scripts_get_distances_from_the_proven_best(ntd, folder):
    ran = ntd("compare bridge.toml --method dp,exact --order oc1 --evaluator exact --csv -o rows.json")
    assert [(row["method"], row["order"], row["best"], row["status"]) for row in ran.rows] == [
        ("dp", "oc1", "false", "feasible"),
        ("exact", "default", "true", "optimal"),
    ]
    # Links 1, 3, 4 and 5 fail with probability 0.1576, and the best design with 0.1252.
    assert float(ran.rows[0]["distance"]) == pytest.approx(0.1576 / 0.1252 - 1)
    records = [json.loads(line) for line in (folder / "rows.json").read_text().splitlines()]
    assert [record["distance"] for record in records] == [float(row["distance"]) for row in ran.rows]
    assert int(ran.rows[0]["items"]) == records[0]["dp"]["items"] == 8


def test_a_front_is_one_row(ntd):
    line = "compare bridge.toml --max-cost none --method exact"
    assert [int(row["designs"]) for row in ntd(f"{line} --csv").rows] == [
        len(ntd(f"{line} --json").records[0]["front"])
    ]
    assert "hypervolume" in ntd(line).words


def test_the_exit_code_is_that_of_the_best_run(ntd):
    mixed = ntd("compare chain.toml --method dp --order oc9,oc1 --evaluator exact")
    assert (mixed.code, mixed.err.count("error: "), "error" in mixed.out) == (0, 1, True)
    assert ntd("compare chain.toml --method dp --order oc9 --evaluator exact").code == 2
    infeasible = ntd("compare costly.toml")
    assert (infeasible.code, infeasible.out.startswith("Infeasible: the cheapest")) == (3, True)


def test_ctrl_c_prints_the_runs_so_far(ntd, monkeypatch, endless):
    solve = runs.solve

    def interrupting(network, problem, settings, observer, start):
        if settings.order == "oc1":
            return solve(network, problem, replace(settings, patience=1), observer)
        if settings.order == "oc2":
            signal.raise_signal(signal.SIGINT)
        return solve(network, problem, settings, observer)

    monkeypatch.setattr(runs, "solve", interrupting)
    ran = ntd(f"compare {endless} --method dp --order oc1,oc2,oc3 --evaluator exact --json")
    assert (ran.code, [record["interrupted"] for record in ran.records]) == (130, [False, True])


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--method dp,fast", "'fast' is unknown"),
        ("--method auto --order oc99", "'oc99' is unknown"),
        ("-o x.svg", ".csv"),
    ],
)
def test_bad_input(flags, said, ntd):
    ran = ntd(f"compare bridge.toml {flags}")
    assert (ran.code, ran.out, said in ran.err) == (2, "", True)
