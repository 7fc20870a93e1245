import pytest

QUOTES = """Id,From,To,Status,Availability,NRC (€),MRC (€)
own,A,B,built,99%,,
lease,A,B,leased,50%,,300
dig,A,B,quoted,90%,20000,100
wave,A,B,quoted,95%,1000,2000
"""


@pytest.fixture(autouse=True)
def quotes(folder):
    (folder / "quotes.csv").write_text(QUOTES, "utf-8")


def test_proposals_stand_side_by_side(ntd):
    line = "evaluate quotes.csv --links dig --links wave --budget 50k"
    assert "1 dig 20,000 100 26,000 4.39 h met 2 wave 1000 2000 121,000 2.2 h missed" in ntd(line).words
    assert [(row["cost"], row["upfront"]) for row in ntd(line, "--csv").rows] == [
        ("26000", "20000"),
        ("121000", "1000"),
    ]
    (record,) = ntd(line, "--json").records
    assert [each["design"]["cost"] for each in record["proposals"]] == [26_000, record["design"]["cost"]]


def test_a_lease_is_put_back_unless_it_is_cancelled_or_taken_out(ntd):
    def figures(flags):
        (record,) = ntd(f"evaluate quotes.csv --json {flags}").records
        return record["design"]["cost"], record["design"]["unreliability"]

    assert "--links puts back 1 built link that it does not name: lease" in ntd("evaluate quotes.csv --links own").words
    assert figures("--links own --cancellable") == (0, 0.005)
    assert figures("--cancellable --cancel lease") == (-18_000, 0.01)
    assert figures("--links own --without lease") == (0, 0.01)
    assert "add --cancellable" in ntd("analyze quotes.csv --cancel lease").err


def test_a_sweep_over_the_years_and_over_budgets(ntd):
    rows = ntd("sweep quotes.csv --min-reliability 99.9% --vary years=0,5 --csv").rows
    assert [(row["cost"], row["upfront"]) for row in rows] == [("1000", "1000"), ("26000", "20000")]
    rows = ntd("sweep quotes.csv --vary budgets=1k+1k,11k+10k --csv").rows
    assert [(row["budgets"], row["upfront"]) for row in rows] == [("1000,1000", "1000"), ("11000,10000", "21000")]
    assert "Total" in ntd("sweep quotes.csv --vary downtime_cost=1,1000").out


def test_given_links_are_held_to_the_yearly_budgets(ntd, folder):
    """The two years have 0.8 together, which a sum of floats would miss."""
    links = ", ".join(
        f'{{ from = "A", to = "B", cost = {cost}, reliability = 0.9, existing = {str(not cost).lower()} }}'
        for cost in (0, 5, 0.8)
    )
    (folder / "years.toml").write_text(f"[problem]\nbudgets = [0.1, 0.7]\n[network]\nlinks = [{links}]\n")
    assert (
        "Outside the limits: costs more than the yearly budgets together" in ntd("evaluate years.toml --links 2").words
    )
    assert "1 2 5 3.66 days missed 2 3 0.8 3.66 days met" in ntd("evaluate years.toml --links 2 --links 3").words
