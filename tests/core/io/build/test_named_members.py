"""Risks that list links of another file."""

import re

import pytest

from core import InputError, load

HEAD = "from,to,cost,reliability\n"
ROWS = ["A,B,1,0.9\n", "B,C,2,0.9\n", "B,C,3,0.9\n", "A,C,4,0.9\n"]


def plan(files, links, rows=ROWS, head=HEAD, more=""):
    files.write("a.csv", head + "".join(rows))
    risks = f'[{{ name = "duct", reliability = 0.99, links = {links} }}{more}]'
    return files.load("a.toml", f'[network]\nfile = "a.csv"\nrisks = {risks}')


def costs_in_the_duct(scenario):
    return sorted(link.cost for link in scenario.network.links if "duct" in link.risks)


def advice(scenario):
    return re.findall(r'is a position, .*; write "(.*)" to keep', "\n".join(scenario.notes))


def test_a_row_number_is_noted_with_a_name_that_outlasts_a_new_row(files):
    names = advice(plan(files, [1, 3]))
    assert names == ["A-B (only)", "B-C (cost 3)"]
    moved = plan(files, names, ["C,D,9,0.9\n", *reversed(ROWS)])
    assert (costs_in_the_duct(moved), moved.notes) == ([1, 3], ())


def test_a_link_is_not_named_by_the_risk_that_lists_it(files):
    twins = ["A,B,1,0.9\n"] * 2
    numbered = plan(files, [2], twins)
    assert advice(numbered) == ["A-B (2 of 2)"]
    assert plan(files, advice(numbered), twins).network == numbered.network


def test_a_link_can_be_named_by_the_risks_in_its_own_row(files):
    head, rows = "from,to,cost,reliability,risks\n", ["A,B,1,0.9,x;y\n", "A,B,1,0.9,x\n"]
    more = ', { name = "x", reliability = 0.9 }, { name = "y", reliability = 0.9 }'
    names = advice(plan(files, [1], rows, head, more))
    moved = plan(files, names, rows[::-1], head, more)
    assert [set(link.risks) for link in moved.network.links] == [{"x"}, {"x", "y", "duct"}]


def test_a_file_of_risks_gets_the_note_and_takes_the_names(files):
    network = files.write("a.csv", HEAD + "".join(ROWS))

    def with_links(cell):
        return load(network, {"risks_file": str(files.write("r.csv", f"risk,reliability,links\nduct,0.99,{cell}\n"))})

    names = advice(with_links("2;4"))
    assert names == ["B-C (cost 2)", "A-C (only)"]
    assert costs_in_the_duct(with_links("; ".join(names))) == [2, 4]


@pytest.mark.parametrize(("name", "trouble"), [("B-C (only)", "is ambiguous"), ("B-C (cost 7)", "is gone")])
def test_a_name_that_fits_no_link_or_several_is_refused(files, name, trouble):
    with pytest.raises(InputError, match=rf"risk 1 \(duct\): .* {trouble}"):
        plan(files, [name])


def test_a_files_own_numbers_are_not_positions(files):
    scenario = plan(files, [2], [f"{id},{row}" for id, row in zip("4321", ROWS, strict=True)], f"id,{HEAD}")
    assert (costs_in_the_duct(scenario), advice(scenario)) == ([3], [])
