import csv
import errno
import json
import os
import re
import signal
import subprocess
import sys

import pytest

from core import Design, Objective, Result, Status, load
from core.studies import runs
from tests.ntdtui.cli.files import BRIDGE
from tests.support import all_designs

BUDGETS = "sweep bridge.toml --vary max_cost=10:20:2"


def timeless(path):
    with path.open(encoding="utf-8-sig") as file:
        rows = csv.DictReader(file) if path.suffix == ".csv" else map(json.loads, file)
        return [row | {"seconds": None} for row in rows]


@pytest.fixture
def solved(monkeypatch):
    """The budgets that are solved. Ctrl+C is pressed after the last of those in `solved.until`."""

    class Budgets(list):
        until = None

    budgets, solve = Budgets(), runs.solve

    def watched(network, problem, *rest, start):
        result = solve(network, problem, *rest, start=start)
        budgets.append(problem.max_cost)
        if problem.max_cost == budgets.until:
            signal.raise_signal(signal.SIGINT)
        return result

    monkeypatch.setattr(runs, "solve", watched)
    return budgets


def test_rows_come_in_order_with_their_values_and_the_true_optimum(ntd):
    ran = ntd(f"{BUDGETS} --vary link_reliability=0.9,0.5 --json")
    asked = [{"max_cost": cost, "link_reliability": chance} for cost in range(10, 21, 2) for chance in (0.9, 0.5)]
    assert [(record["run"], record["vary"]) for record in ran.records] == list(enumerate(asked, 1))
    for record, values in zip(ran.records, asked, strict=True):
        designs = all_designs(load("bridge.toml", values).network).values()
        best = min(design.failure for design in designs if design.cost <= values["max_cost"])
        assert record["design"]["unreliability"] == pytest.approx(float(best))


@pytest.mark.parametrize(
    ("name", "line"),
    [
        ("sweep.txt", "sweep bridge.toml --vary max_cost=8:20:4 --vary link_reliability=0.9,0.99"),
        ("sweep-fronts.txt", "sweep bridge.toml --max-cost none --vary terminals=A+D,all"),
        ("sweep-floors.txt", "sweep bridge.toml --max-cost none --vary min_reliability=0.5,0.8,0.9"),
    ],
)
def test_the_table_and_the_plot(name, line, ntd, golden):
    ran = ntd(line)
    assert max(map(len, ran.out.splitlines())) <= 80
    golden(name, ran.out)


def test_a_long_table_is_shortened_and_words_get_no_plot(ntd, monkeypatch):
    monkeypatch.setattr("ntdtui.render.sweep.MOST_ROWS", 1)
    line = "sweep bridge.toml --vary method=exact,search,auto --max-evaluations 100"
    assert "and 2 more; --full prints all\n" in ntd(line).out
    whole = ntd(f"{line} --full")
    assert "3 auto optimal" in whole.words and "┤" not in whole.out


@pytest.mark.parametrize(
    ("unreliability", "interval", "fresh", "from_csv"),
    [
        (0.001, (0.0009, 0.0011), "~8.77 h", "~8.77 h"),
        (0.0001, (0.0, 0.001), "~ up to 8.77 h", "~52.6 min"),
        (0.0, (0.0, 0.001), "~ up to 8.77 h", "~ little"),
    ],
)
def test_an_estimate_is_worded_as_in_a_report_while_its_interval_is_known(
    ntd, monkeypatch, unreliability, interval, fresh, from_csv
):
    design = Design((), 5, 1 - unreliability, unreliability, interval=interval)
    result = Result(status=Status.FEASIBLE, objective=Objective.MAX_RELIABILITY, method="auto", design=design)
    monkeypatch.setattr(runs, "solve", lambda *_, start: result)
    for file, resumed in (("runs.jsonl", fresh), ("runs.csv", from_csv)):
        line = f"sweep bridge.toml --vary max_cost=10 --resume -o {file}"
        assert f" {fresh}\n" in ntd(line).out
        assert f" {resumed}\n" in ntd(line).out


def test_runs_that_fail_stop_no_other_and_each_fault_is_said_once(ntd):
    ran = ntd("sweep missing bridge.toml --vary terminals=A+Z,A+D --vary max_cost=3,18 --csv")
    assert [row["status"] for row in ran.rows] == [*["error"] * 6, "infeasible", "optimal"]
    assert [row["terminals"] for row in ran.rows[4:]] == ["A,Z", "A,Z", "A,D", "A,D"]
    assert (ran.code, [line.split(": ")[1] for line in ran.err.splitlines()]) == (3, ["run 1", "run 5"])


def test_jobs_give_the_rows_of_one_process_also_from_standard_input(ntd, folder, warm_jobs):
    (folder / "named.toml").write_text('[network]\nfile = "bare.csv"\n')
    line = "sweep - named.toml missing --vary repair_hours=6,12 --vary max_cost=18,600 --threads 1"
    assert ntd(f"{line} -o one.csv", stdin=BRIDGE).code == ntd(f"{line} -o two.csv -j 2", stdin=BRIDGE).code == 3
    assert timeless(folder / "one.csv") == timeless(folder / "two.csv")
    assert [row["status"] for row in timeless(folder / "two.csv")].count("optimal") == 6


def test_a_killed_sweep_resumes_to_the_same_rows(ntd, folder, solved):
    name, line = "rows.csv", "sweep bridge.toml --vary max_cost=9:20.5:0.5 --threads 1 --quiet"
    command = [sys.executable, "-m", "ntdtui.cli", *line.split(), "--json", "-o", name]
    # Its output is far more than the pipe holds, so it cannot finish however late the kill comes.
    pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.PIPE, "bufsize": 0, "pipesize": 4096}
    with subprocess.Popen(command, **pipes) as process:
        printed = [process.stdout.readline() for _ in range(5)]
        process.kill()
        assert process.communicate(timeout=120)[1] == b""
    whole_lines = (folder / name).read_text().split("\n")[:-1]
    kept = len(whole_lines) - 1
    assert len(printed) <= kept < 24
    assert ntd(f"{line} -o {name} --resume").code == 0
    assert len(solved) == 24 - kept
    assert set(whole_lines) < set((folder / name).read_text().splitlines())
    assert ntd(f"{line} -o whole-{name}").code == 0
    assert timeless(folder / name) == timeless(folder / f"whole-{name}")


def test_ctrl_c_keeps_the_rows_and_resuming_prints_them_all(ntd, folder, solved):
    solved.until = 14
    stopped = ntd(f"{BUDGETS} -o rows.csv --resume")
    assert (stopped.code, stopped.out.splitlines()[0]) == (130, "3 of 6 runs: 3 optimal.")
    assert stopped.err == "note: interrupted with 3 runs left; --resume continues\n"
    resumed = ntd(f"{BUDGETS} -o rows.csv --resume --csv")
    assert (resumed.code, resumed.out) == (0, (folder / "rows.csv").read_text())
    assert ntd(f"{BUDGETS} -o rows.csv --resume").out.startswith("6 runs: 6 optimal.")
    assert solved == [10, 12, 14, 16, 18, 20]


def test_a_full_disk_ends_the_sweep_with_what_is_done(ntd, folder, monkeypatch, solved):
    def sync(_):
        if len(solved) == 3:
            raise OSError(errno.ENOSPC, "No space left on device")

    monkeypatch.setattr(os, "fsync", sync)
    ran = ntd(f"{BUDGETS} -o rows.csv")
    assert (ran.code, ran.err) == (2, "error: rows.csv: cannot write it: No space left on device\n")
    assert ran.out.startswith("2 of 6 runs")


def test_resuming_tries_a_mended_scenario_again_and_keeps_the_exit_code(ntd, folder, solved):
    line = "sweep broken.toml costly.toml -o rows.jsonl --resume"
    assert ntd(line).code == 3
    (folder / "broken.toml").write_text(BRIDGE)
    assert (ntd(line).code, solved) == (3, [3, 18])
    assert [row["status"] for row in timeless(folder / "rows.jsonl")] == ["optimal", "infeasible"]


@pytest.mark.parametrize("name", ["rows.csv", "rows.jsonl"])
def test_another_sweep_is_refused_and_the_file_kept(name, ntd, folder):
    (folder / "named.toml").write_text('[network]\nfile = "bare.csv"\n')
    line = f"sweep named.toml --vary max_cost=400,600 -q -o {name}"
    ntd(line)
    written = (folder / name).read_bytes()

    def refused(other, said):
        ran = ntd(other)
        return (ran.code, ran.out, said in ran.err, (folder / name).read_bytes()) == (2, "", True, written)

    assert refused(line, "exists already")
    assert refused(f"{line} --resume".replace("600", "700"), "not from a sweep of these")
    assert refused(f"{line} --resume --vary seed=0", "not from a sweep of these")
    assert refused(f"{line} --resume".replace("named", "chain"), "has changed")
    assert refused(f"{line} --resume --method dp", "has changed")
    assert refused(f"{line} --force".replace("named", "missing"), "no such file")
    (folder / "named.toml").write_text('# Only a comment is new.\n[network]\nfile = "bare.csv"\n')
    assert (ntd(f"{line} --resume").code, (folder / name).read_bytes()) == (0, written)
    (folder / "bare.csv").write_text((folder / "bare.csv").read_text().replace("250", "251"))
    assert refused(f"{line} --resume", "the content of named.toml or a flag has changed")
    assert (ntd(f"{line} --force").code, len(timeless(folder / name))) == (0, 2)


@pytest.mark.parametrize(
    ("flags", "said"),
    [
        ("--resume", "name it with --output"),
        ("-o a.csv --resume --force", "choose one"),
        ("-o a.csv --resume --json", "too little"),
        ("-o a.svg", ".csv, .json, .jsonl"),
        ("-o nowhere/a.csv", "does not exist"),
        ("--offers bare.csv --cost-per-km 1 -o bare.csv --force", "it is an input"),
        ("--vary offers=none,bare.csv -o bare.csv --force", "it is an input"),
        ("--jobs 0", "from 1 to"),
        ("--jobs 2 --scheduler 127.0.0.1:1", "choose one"),
    ],
)
def test_bad_input_is_refused_before_any_run(flags, said, ntd, solved):
    ran = ntd(f"{BUDGETS} {flags}")
    assert (ran.code, ran.out, solved) == (2, "", [])
    assert said in ran.err


def test_it_shows_how_the_plan_changes(ntd):
    """For 450 and 460 only north fits, and for 900 the ring beats it."""
    line = "sweep chain.toml --vary budget=100,450,460,900 -o runs.csv --resume"
    for words in (ntd(line).words, ntd(line).words):  # The second reads every run back from the file.
        assert "3 different plans" in words
        assert "north Oslo - Berlin 2-3 ring Oslo - Wien 4" in words
        assert re.findall(r"[\d.]+ (?:h|min) (\+1 -1|\+1|same)", words) == ["+1", "same", "+1 -1"]


def test_a_candidate_is_followed_when_its_number_changes(ntd):
    line = "sweep abilene --vary candidates=2,5"
    first, second = (
        {(link["from"], link["to"]): link["id"] for link in record["design"]["links"] if not link["existing"]}
        for record in ntd(f"{line} --json").records
    )
    [both] = first.keys() & second.keys()
    assert first[both] != second[both]
    assert f"{both[0]} - {both[1]} every plan" in ntd(line).words


def test_it_shows_the_leases_that_are_cancelled(ntd, folder):
    leases = (
        "id,from,to,monthly_cost,cost,reliability,existing\n=a,A,B,5,,0.9,yes\nb,A,B,9,,0.9,yes\nc,A,B,1,900,0.9,no\n"
    )
    (folder / "leases.csv").write_text(leases)
    words = ntd("sweep leases.csv --cancellable --vary min_reliability=0.8,0.95").words
    assert "Cancelled in runs" in words and re.search(r"b A - B 1\b", words) and "=a" not in words


def test_a_shortened_sweep_speaks_only_of_the_plans_that_it_shows(ntd, monkeypatch):
    """The last run builds another link than the others."""
    monkeypatch.setattr("ntdtui.render.sweep.MOST_ROWS", 1)
    words = ntd("sweep chain.toml --vary budget=450,460,470,900").words
    assert "it stays the same up to run 2" in words and "every plan" not in words
