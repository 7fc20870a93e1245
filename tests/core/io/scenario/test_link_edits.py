import pytest

from core import InputError, Link, load

QUOTES = "id,from,to,km,Price (EUR)\nQ1,A,B,10,100\nQ2,B,C,20,\nQ3,Aix-en-P,C,5,70\n"


@pytest.fixture
def quotes(tmp_path):
    (path := tmp_path / "quotes.csv").write_text(QUOTES)
    return path


def test_only_the_named_links_change_and_the_notes_say_how(quotes):
    _, estimated, third = load(quotes).network.links
    added = "'Aix-en-P'-B monthly_cost=5 reliability=99% length=3"
    edited = load(quotes, {"prices": "A-B cost=9,Q1 cost=2k monthly_cost=30", "add_links": [added]})
    first, *others, new = edited.network.links
    assert (first.cost, first.monthly_cost, others) == (2000, 30, [estimated, third])
    assert new == Link("Aix-en-P", "B", 0, 0.99, id="added-1", length=3, monthly_cost=5)
    assert any("cost of Q1 (A - B) is 2000 €, not 100 €" in note for note in edited.assumptions)
    assert any("1 link added by hand" in note for note in edited.assumptions)
    assert estimated.cost_estimated and not load(quotes, {"prices": "Q2 cost=1"}).network.links[1].cost_estimated


def test_an_added_link_can_be_named_and_takes_the_keys_that_hold_for_every_link(quotes):
    keys = {"add_links": "A-C cost=1", "link_reliability": 0.5, "default_bandwidth": 4}
    scenario = load(quotes, keys | {"require": "A-C", "prices": "added-1 cost=2,Q1 cost=3", "without": "Q1"})
    assert scenario.network.links[-1] == Link("A", "C", 2, 0.5, 4, id="added-1")
    assert scenario.problem.require == ("added-1",)


@pytest.mark.parametrize(
    ("key", "entry", "fault"),
    [
        ("prices", "Q9 cost=1", "no link is named 'Q9'"),
        ("prices", "Q1=5", "it has no price"),
        ("prices", "Q1 reliability=1", "'reliability' is unknown"),
        ("prices", "Q1 cost=-1", "0 or more"),
        ("prices", "Q1 cost=none", "must be a number"),
        ("prices", "Q1 cost=$5", "is in $"),
        ("add_links", "A-Z cost=1 reliability=1", "two sites of the network"),
        ("add_links", "A-A cost=1 reliability=1", "two sites of the network"),
        ("add_links", "A-C cost=1", "it has no reliability"),
        ("add_links", "A-C cost=1 reliability=99", "99%"),
    ],
)
def test_a_bad_entry_is_refused_by_name(key, entry, fault, quotes):
    with pytest.raises(InputError) as refusal:
        load(quotes, {key: [entry]})
    assert f"{key}: {entry!r}" in str(refusal.value) and fault in str(refusal.value)


def test_where_the_costs_are_rents_they_stay_so(tmp_path):
    (path := tmp_path / "rents.csv").write_text("from,to,Monthly rent,reliability\nA,B,10,0.9\n")
    scenario = load(path, {"add_links": "A-B cost=12 reliability=0.9"})
    assert (scenario.price_period, [link.cost for link in scenario.network.links]) == ("month", [10, 12])
    with pytest.raises(InputError, match="each cost of this file is for a month"):
        load(path, {"prices": "1 monthly_cost=3"})
