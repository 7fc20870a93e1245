from dataclasses import replace

import pytest

from core.studies.reproduce import published
from ntdtui.cli.run_counter import RunCounter

SLICES = {"twenty": slice(3), "benchmarks": slice(5), "complete": slice(6, 7), "grids": slice(1)}


@pytest.fixture(autouse=True)
def first_cases(monkeypatch):
    small = tuple(replace(each, cases=each.cases[SLICES[each.part]]) for each in published.experiments())
    monkeypatch.setattr(published, "_all", lambda: small)


def test_every_part_has_a_table_that_fits_and_verdicts(ntd):
    ran = ntd("reproduce twenty benchmarks complete grids-rc")
    assert ran.code == 0 and max(map(len, ran.out.splitlines())) <= 80
    assert "cn4-5 18 0.7603 0.8424 0.8424 0.8424 0.8748 0.8424 0.8748 0.8748" in ran.words
    assert "3 benchmarks cannot exist" in ran.words
    assert "k6-m2 0.9 0.95 286 !239 286 286 89" in ran.words
    assert "grid3x12 29 !0.5248 - none proven 38 -" in ran.words
    assert "costs below the known optimum (Table 4.7) 30 0 no" in ntd("reproduce complete --claims").words


def test_full_lists_each_benchmark(ntd):
    assert "cn4-5 2 15 0.7290 0.7506 0.7506" in ntd("reproduce benchmarks-rc --full").words


def test_json_has_a_line_for_each_experiment(ntd):
    ran = ntd("reproduce complete twenty-rc --json")
    assert ran.code == 0, ran.err
    twenty, complete = ran.records
    assert (twenty["experiment"], twenty["finished"], twenty["figure"]) == ("twenty-rc", True, "reliability")
    case = twenty["cases"][0]
    assert (case["status"], case["best"], case["best_links"]) == ("optimal", 0.8748, ["1", "2", "4", "5"])
    assert {each["order"]: each["published_for_order"] for each in case["orders"]}["oc4"] == 0.6264
    assert complete["cases"][0]["published_impossible"] is True


def test_csv_has_one_header_and_a_row_for_each_order_or_claim(ntd):
    rows = ntd("reproduce twenty-cr2 benchmarks-rc --csv").rows
    assert len(rows) == 3 * 3 + 5
    assert [row["status"] for row in rows[-5:]] == ["optimal", "optimal", "", "", ""]
    claims = ntd("reproduce twenty-cr2 --csv --claims").rows
    assert [(row["rule"], row["published"]) for row in claims] == [("best_order", "oc6"), ("orders_beat_random", "2")]


def test_claims_alone(ntd):
    assert ntd("reproduce twenty-cr2 --claims").out.startswith("Confirmed: ")
    assert "cases" not in ntd("reproduce twenty-cr2 --claims --json").records[0]


def test_patience_reaches_the_dp(ntd):
    def used(patience):
        return ntd(f"reproduce complete --json --patience {patience}").records[0]["cases"][0]["orders"][1]["items_used"]

    assert used(1) < 60 < used(60)


def test_an_interrupt_prints_what_is_done(ntd, monkeypatch):
    monkeypatch.setattr(RunCounter, "should_stop", lambda counter: counter.done >= 4)
    ran = ntd("reproduce twenty")
    assert ran.code == 130 and "1 of 6 experiments are finished" in ran.err
    assert "Interrupted after 1 of 3 cases" in ran.words and "of the thesis's 2 claims" in ran.words


@pytest.mark.parametrize(
    ("line", "message"),
    [("twnety", "did you mean 'twenty'"), ("--seed x", "seed is 'x'"), ("--patience 0", "patience is 0")],
)
def test_bad_input(ntd, line, message):
    ran = ntd(f"reproduce {line}")
    assert (ran.code, ran.out) == (2, "") and message in ran.err
