import pytest

from core.io import readers
from core.io.draft import Options, Report
from tests.core.io.helpers import N2P, column

UPPER = """<layer id="10" name="IP"><link id="11" originNodeId="2" destinationNodeId="4" capacity="1" lengthInKm="0"/>
</layer><srg"""


def test_directions_merge_and_lengths_show_that_it_is_a_map(files):
    scenario = files.load("a.n2p", N2P)
    assert (column(scenario, "id"), column(scenario, "bandwidth")) == (["5", "7"], [10, 40])
    assert column(scenario, "length") == [120, 130] and scenario.network.geographic
    assert not files.load("a.n2p", N2P.replace('Km="1', 'Km="')).network.geographic


def test_groups_become_risks_whichever_direction_they_name(files):
    scenario = files.load("a.n2p", N2P.replace('links="5 6"', 'links="6"'))
    (risk,) = scenario.network.risks
    assert (risk.name, risk.links, risk.sites) == ("SRG 9", ("5",), ("C",))
    assert risk.unreliability == pytest.approx(12 / 8760)
    assert any("--columns risks=" in note for note in scenario.assumptions)
    assert not files.load("a.n2p", N2P, columns="risks=").network.risks


def test_demands_are_read_and_said_to_be_unused(files):
    draft = readers.read(N2P.encode(), None, Options(), Report())
    assert [(demand.ends, demand.traffic) for demand in draft.demands] == [("A - C", 3.5)]
    assert sum("not used in the figures" in note for note in files.load("a.n2p", N2P).assumptions) == 1


def test_layers_are_never_mixed(files):
    text = N2P.replace("<srg", UPPER)
    assert "1 (Fibre), 10 (IP)" in files.faults("a.n2p", text)
    assert column(files.load("a.n2p", text, sheet="ip"), "id") == ["11"]
    coupled = text.replace("<srg", '<layerCouplingDemand lowerLayerDemandId="8" upperLayerLinkId="11"/><srg')
    assert column(files.load("a.n2p", coupled), "id") == ["5", "7"]


def test_a_fault_names_its_line(files):
    assert "line 7: 'far'" in files.faults("a.n2p", N2P.replace('"10" lengthInKm="120"', '"10" lengthInKm="far"'))
    assert "names the node '44'" in files.faults("a.n2p", N2P.replace('nodes="4"', 'nodes="44"'))


def with_limit(ms):
    return N2P.replace('Traffic="3.5"', f'Traffic="3.5" maximumAcceptableE2EWorstCaseLatencyInMs="{ms}"')


@pytest.mark.parametrize(("ms", "limit"), [("2.5", 2.5), ("-1.0", None), ("0", None), ("1.7976931348623157E308", None)])
def test_a_limit_on_latency_is_the_demands_own(files, ms, limit):
    scenario = files.load("a.n2p", with_limit(ms), measure="traffic")
    assert [demand.max_delay for demand in scenario.problem.demands] == [limit]
    unused = files.load("a.n2p", with_limit(ms))
    assert any("limits on 1 demand are not checked" in note for note in unused.assumptions) == bool(limit)


@pytest.mark.parametrize(("speed", "delay"), [("300000", 0.4), ("-1", None), ("1.7976931348623157E308", None)])
def test_a_links_delay_is_its_length_over_its_speed(files, speed, delay):
    text = N2P.replace('Km="120"', f'Km="120" propagationSpeedInKmPerSecond="{speed}"')
    assert column(files.load("a.n2p", text), "delay") == [delay, None]


@pytest.mark.parametrize(
    ("old", "new", "words"),
    [
        ("</layer>", '<multicastDemand id="12"/></layer>', "1 multicast demand"),
        ("<srg", '<layer id="10"><demand id="12"/></layer><srg', "1 demand of other layers"),
        ("<srg", '<sameLayerCouplingDemand layerDemandId="8" layerLinkId="7"/><srg', "routes over other links"),
        ("<srg", '<srg isDynamic="true"', "1 dynamic risk group"),
        ('name="C"/>', 'name="C"><attribute key="availability" value="0.9"/></node>', "the nodes' 'availability'"),
        ('"3.5"/>', '"3.5"><serviceChainResourceTypeOfSequence type="NAT"/></demand>', "service chains of 1 demand"),
        ('"3.5"/>', '"3.5" offeredTrafficGrowthFactorPerPeriodZeroIsNoGrowth="0.1"/>', "growth of 1 demand"),
        ("</layer>", '<sourceRouting><route id="12" demandId="8"/></sourceRouting></layer>', "routes of 1 demand"),
    ],
)
def test_what_else_could_change_the_answer_is_said(files, old, new, words):
    assert any(words in note for note in files.load("a.n2p", N2P.replace(old, new), measure="traffic").assumptions)
