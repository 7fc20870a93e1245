import pytest

QUOTES = """Id,From,To,Status,Availability,MTTR (h),Cost
own,A,B,built,99%,10,
one,A,B,quoted,99%,10,5
other,A,B,quoted,98.9%,10,5
"""


@pytest.fixture(autouse=True)
def quotes(folder):
    (folder / "quotes.csv").write_text(QUOTES, "utf-8")


def test_jobs_give_the_same_draws(ntd, warm_jobs):
    line = "solve quotes.csv --budget 5 --vary-rates 2 --draws 6"
    (alone,), (shared,) = (ntd(line, "--json", *more).records for more in ((), ("--jobs", "2")))
    assert alone["sensitivity"] == shared["sensitivity"]
    assert [(link["id"], link["close_call"]) for link in alone["sensitivity"]["links"] if link["in_plan"]] == [
        ("one", True)
    ]
    assert (alone["design"]["outages_a_year"], alone["design"]["outage_hours"]) == pytest.approx((0.17532, 5))
    assert "Links that the draws choose: 2 close calls" in ntd(line).words


@pytest.mark.parametrize("flags", ["--vary-rates much", "--vary-rates nan", "--vary-rates tickets", "--draws 5"])
def test_bad_requests(ntd, flags):
    assert ntd(f"solve quotes.csv --budget 5 {flags}").code == 2
