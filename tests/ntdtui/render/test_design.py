import pytest

from core import Link, Network, Scenario
from tests.ntdtui.render.printing import design, printed, report_of, result, words

OLD, NEW = Link("Oslo", "Rome", 5, 0.9, existing=True, id="old"), Link("Oslo", "Bern", 7, 0.9, id="new")


@pytest.mark.parametrize(
    ("before", "links", "after", "line"),
    [
        (1e-3, [OLD, NEW], 1e-5, "Build 1 link for 7. Downtime falls 99%, from 8.77 h to 5.26 min a year."),
        (1.0, [OLD, NEW], 1e-5, "Build 1 link for 7. The sites are then connected, and downtime is 5.26 min a year."),
        (1e-3, [OLD, NEW], 1e-3, "Build 1 link for 7. Downtime stays at 8.77 h a year."),
        (1.0, [OLD, NEW], 1.0, "Build 1 link for 7. The network stays down all year."),
        (1e-3, [OLD], 1e-3, "Build nothing. Downtime stays at 8.77 h a year."),
    ],
)
def test_an_upgrade_leads_with_what_to_build(before, links, after, line):
    was, now = design(0, before, links=[OLD]), design(7, after, links=links)
    shown = words(report_of(result(design=now, before=was), Scenario(name="line", network=Network([OLD, NEW]))))
    assert f"no shared risks. {line}" in shown
    assert "Rome" not in shown


def test_an_estimate_says_so_and_gives_its_interval():
    shown = words(report_of(design(failure=0.01, interval=(0.008, 0.012))))
    assert "Availability ~99% " in shown
    assert "98.8% to 99.2%, with 99% confidence; downtime in a year is 2.92 days to 4.39 days" in shown


def link_list(links, full=False, offered=()):
    scenario = Scenario(
        name="many",
        network=Network(offered or [*links, *(Link(i, "x", 1, 0.9, id=f"x{i}") for i in range(len(links)))]),
    )
    return report_of(result(design=design(links=links)), scenario, full)


@pytest.mark.parametrize(("size", "most_lines"), [(30, 45), (200, 73), (5000, 83)])
def test_long_lists_of_links_stay_short_and_say_what_they_leave_out(size, most_lines):
    links = [Link(f"a{i}", f"b{i}", 1, 0.9, id=str(i)) for i in range(size)]
    shown = printed(link_list(links))
    assert len(shown.splitlines()) <= most_lines
    assert shown.count("90%") == size or f"and {size - shown.count(' - b'):,} more links" in shown
    assert printed(link_list(links[:300], full=True)).count("90%") == min(size, 300)


def test_a_long_design_with_most_of_the_links_names_those_it_lacks():
    links = [Link(f"a{i}", f"b{i}", 1, 0.9, id=str(i)) for i in range(50)]
    assert "48 links, which are all except: 0: a0 - b0 1: a1 - b1 Cost" in words(link_list(links[2:], offered=links))
    assert "All 50 links. Cost" in words(link_list(links, offered=links))
