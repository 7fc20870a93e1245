import pytest

import core
from tests.core.io.helpers import SNDLIB, SNDLIB_XML, column


def offers(scenario):
    return {link.id: (link.price, link.bandwidth, link.choice) for link in scenario.network.links}


def test_modules_are_options_under_a_floor_on_throughput(files):
    assert offers(files.load("a.txt", SNDLIB, min_throughput=1)) == {
        "L1": (310, 155, "L1"),
        "L1@622": (618, 622, "L1"),
        "L2": (272, 155, "L2"),
        "L2@622": (816, 622, "L2"),
        "L3": (0, 2480, "L3"),
        "L3@42480": (591, 42480, "L3"),
    }
    assert column(files.load("a.txt", SNDLIB, min_throughput=1, modules="cheapest"), "id") == ["L1", "L2", "L3"]
    assert "L2@622" in offers(files.load("a.xml", SNDLIB_XML, modules="all"))


def test_both_directions_give_one_choice(files):
    links = "".join(
        f"{id} ( {ends} ) 0 0 0 0 ( 1 10 4 {price} )\n" for id, ends, price in [("x", "A B", 30), ("y", "B A", 35)]
    )
    text = f"?SNDlib native format\nNODES ( A B )\nLINKS (\n{links})\n"
    assert offers(files.load("a.txt", text, modules="all")) == {"x": (10, 1, "x"), "x@4": (35, 4, "x")}


@pytest.mark.parametrize(("demand", "cost"), [("1 150", 272), ("1 400", 582), ("2 200", 582), ("155 10", None)])
def test_the_routing_unit_decides_which_module_fits(files, demand, cost):
    text = SNDLIB.replace("1 195.00", demand).replace("468.00", "432.00")
    design = core.solve(files.load("a.txt", text, min_throughput=1)).design
    assert (design and design.cost) == cost


def test_the_routing_unit_in_xml(files):
    demand = "<source>A</source><target>B</target><routingUnit>3</routingUnit><demandValue>2.5</demandValue>"
    text = SNDLIB_XML.replace("</network>", f"<demands><demand>{demand}</demand></demands></network>")
    assert files.load("a.xml", text, measure="traffic").problem.demands[0].traffic == 7.5
