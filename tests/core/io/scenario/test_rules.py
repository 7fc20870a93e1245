import pytest

LINKS = "Ref,from,to\nQ1,Aix-en-Provence,Nice\nQ2,Nice,Lyon\nQ3,Nice,Lyon\n"


@pytest.mark.parametrize("rule", ["Nice-Aix-en-Provence", "Aix-en-Provence - Nice", [["Nice", "Aix-en-Provence"]], "1"])
def test_a_link_is_named_by_its_ends_or_its_position(files, rule):
    assert files.load("a.csv", LINKS, require=rule).problem.require == ("Q1",)


def test_of_parallel_links_all_are_forbidden_and_one_must_be_chosen(files):
    assert files.load("a.csv", LINKS, forbid="Lyon-Nice").problem.forbid == ("Q2", "Q3")
    assert "any of the links Q2, Q3" in files.faults("a.csv", LINKS, require="Lyon-Nice")
    assert "no link has the id 'Lyon-Paris'" in files.faults("a.csv", LINKS, forbid="Lyon-Paris")
    assert "both required and forbidden" in files.faults("a.csv", LINKS, require="Q2", forbid="Lyon-Nice")
