"""What the commands show of a reading, and the values that their flags take."""

import pytest

PLAN = """Circuit,From,To,Status,km,Price (EUR),Availability,Supplier,Remarks on the route
L1,A,B,built,40,,99.9%,own,
L2,B,C,built,50,,99.9%,own,
L3,C,D,built,45,,99.9%,own,
Q1,A,C,quoted,60,420000,99.9%,[/Acme],along the railway
Q2,A,D,quoted,90,,99.9%,Bolt,over the pass
"""


@pytest.fixture(autouse=True)
def plan(folder):
    (folder / "plan.csv").write_text(PLAN)


def test_a_report_has_the_users_ids_columns_and_currency_and_marks_estimates(ntd):
    words = ntd("solve plan.csv --budget 2M").words
    assert "Build 2 links for ~1,050,000 €" in words and "Q2 A D ~630,000 90 99.9% Bolt" in words
    assert "420,000 60 99.9% [/Acme]" in words and "--full adds Remarks on the route" in words


@pytest.mark.parametrize(
    "line",
    [
        "solve --budget 2M",
        "evaluate",
        "analyze",
        "pareto",
        "compare --min-reliability 0.9999",
        "sweep --vary budget=1M,2M",
    ],
)
def test_an_assumption_stands_beside_the_verdict_even_when_quiet(ntd, line):
    out = ntd(f"{line} plan.csv --quiet").out
    assert "estimated" in out.split("\n\n")[0] and "~" in out.split("\n\n", 1)[1]


def test_json_and_csv_mark_them_too(ntd):
    record = ntd("solve plan.csv --forbid C-A --max-downtime 1h --json").records[0]
    assert (record["currency"], record["design"]["cost_estimated"], len(record["assumptions"])) == ("€", True, 1)
    assert record["design"]["links"][-1]["details"]["Supplier"] == "Bolt"
    assert ntd("evaluate plan.csv --csv").rows[0]["message"] == "the cost of Q2 is estimated"


@pytest.mark.parametrize(
    ("flags", "words"),
    [
        ("--strict", "--cost-per-km"),
        ("--budget 1 --max-cost 2", "keep one"),
        ("--min-reliability 99.99", '"99.99%"'),
        ("--output plan.geojson", "latitude and longitude"),
    ],
)
def test_a_refusal_comes_before_any_work(ntd, flags, words):
    ran = ntd(f"solve plan.csv {flags}")
    assert (ran.code, ran.out) == (2, "") and words in ran.err


def test_a_varied_budget_must_fit_the_unit_of_the_costs(ntd, folder):
    (folder / "plan.csv").write_text(PLAN.replace("EUR", "kEUR"))
    ran = ntd("sweep plan.csv --vary budget=1M,2M")
    assert ran.code == 2 and "the costs are in k€" in ran.err
