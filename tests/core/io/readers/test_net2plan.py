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
