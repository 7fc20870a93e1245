from tests.core.io.helpers import column

QUOTES = "from,to,km,Price (EUR)\nA,B,10,90000\nB,C,30,310000\nC,D,5,\n"


def test_a_missing_price_and_a_candidates_are_estimated_from_the_others(files):
    scenario = files.load("a.csv", QUOTES, candidates="all", default_length=2)
    assert column(scenario, "cost") == [90000, 310000, 50000, 20000, 20000, 20000]
    assert column(scenario, "cost_estimated") == [False, False, True, True, True, True]
    assert "10,000 per km" in scenario.assumptions[0] and scenario.currency == "€"


def test_the_users_own_rate_is_no_estimate(files):
    scenario = files.load("a.csv", QUOTES, cost_per_km="2k")
    assert column(scenario, "cost")[2] == 10000 and not any(column(scenario, "cost_estimated"))


def test_a_fixed_cost_alone_leaves_the_rate_to_be_estimated(files):
    assert column(files.load("a.csv", QUOTES, fixed_cost=20000), "cost")[2] == 20000 + 5 * 9000


def test_prices_without_lengths_give_no_rate(files):
    assert "--cost-per-km" in files.faults("a.csv", "from,to,km,cost\nA,B,,90000\nB,C,5,\n")


def test_currencies_and_their_multiples_are_never_mixed(files):
    offers = files.write("offers.csv", "from,to,Price (k€)\nA,C,5\n")
    assert "mix € (under 'Price (EUR)') and k€" in files.faults("a.csv", QUOTES, offers=offers)
    assert "max_cost is in $" in files.faults("a.csv", QUOTES, budget="$2M")
    assert "plain number of those: 2000" in files.faults("a.csv", offers.read_text(), budget="2M")


def test_strict_refuses_each_assumption_until_its_flag_is_set(files):
    faults = files.faults("a.csv", QUOTES, strict=True).splitlines()
    assert len(faults) == 2 and "--cost-per-km" in faults[0] and "--cuts-per-1000km" in faults[1]
    assert not files.load("a.csv", QUOTES, strict=True, cost_per_km=5, cuts_per_1000km=2, repair_hours=8).assumptions
