import pytest

from tests.core.io.helpers import column, noted

LINKS = "From,To,Cost,Availability\nA,B,1,0.9\nB,C,1,0.8\n"


@pytest.mark.parametrize(
    ("heading", "delay"),
    [("latency_us", 0.004), ("One-way delay (s)", 4000), ("RTT (ms)", 2), ("Latency (ms, round trip)", 2)],
)
def test_delays_are_one_way_and_in_ms(files, heading, delay):
    scenario = files.load("a.csv", f'From,To,"{heading}"\nA,B,4\n', max_delay="1 s")
    assert column(scenario, "delay") == [delay] and scenario.problem.max_delay == 1000
    assert noted(scenario, "halved") == (delay == 2) and not noted(scenario, "ms a km")


def test_delays_that_do_not_read_matter_only_under_a_limit(files):
    table = "From,To,km,Latency\nA,B,100,4\nB,C,100,slow\n"
    assert column(files.load("a.csv", table), "delay") == [None, None]
    assert "'Latency' does not read" in files.faults("a.csv", table, max_delay=5)
    assert noted(files.load("a.csv", table.replace("slow", "5"), max_delay=5), "took 'Latency' for ms")


def test_delays_follow_from_the_map(files):
    sites = files.write("s.csv", "Name,Lat,Lon\nA,0,0\nB,0,1\nC,,\n")
    scenario = files.load("a.csv", LINKS, nodes_file=sites, default_length=200, max_delay=5)
    assert column(scenario, "latency") == [0.556, 1]  # A degree of the equator is 111.2 km.
    assert noted(scenario, "assumed 0.005 ms a km") and noted(scenario, "great-circle")
    assert not noted(files.load("a.csv", LINKS, nodes_file=sites), "ms a km")


@pytest.mark.parametrize("heading", ["Customers", "No. of subscribers", "population", "Users"])
def test_customers_are_weights(files, heading):
    sites = files.write("s.csv", f"Site,{heading}\nA,\nB,300\nC,\n")
    scenario = files.load("a.csv", LINKS, nodes_file=sites, hubs="A", measure="traffic")
    assert [node.weight for node in scenario.network.nodes] == [None, 300, None]
    assert noted(scenario, "as the sites' weight") and noted(scenario, "weight of 1 site: assumed 1")


def test_customers_that_do_not_read_matter_only_for_traffic(files):
    sites = files.write("s.csv", "Site,Customers\nA,Acme\nB,300\nC,2\n")
    assert files.load("a.csv", LINKS, nodes_file=sites).network.nodes[1].weight is None
    assert "'Customers' does not read" in files.faults("a.csv", LINKS, nodes_file=sites, measure="traffic")
