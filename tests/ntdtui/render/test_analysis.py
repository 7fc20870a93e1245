from core import Addition, Analysis, Cut, Importance, Link, Network, Scenario
from tests.ntdtui.render.printing import design, printed, report_of, words

LINKS = [Link(f"[/site] number {i}", f"a site with a long name {i}", i, 0.999, id=f"L{i}") for i in range(12)]
SCENARIO = Scenario(name="star", network=Network(LINKS))


def analysis(estimated=False):
    return Analysis(
        design=design(failure=0.004),
        critical_links=tuple(LINKS),
        critical_sites=("a site with a long name 3",),
        cuts=tuple(Cut(tuple(LINKS[:size]), 1e-3**size, ("x", "y", "z", "w")) for size in range(1, 6)),
        importance=tuple(Importance(link, 1.0, estimated) for link in LINKS),
        additions=tuple(Addition(link, 1e-3, 3e-3, estimated) for link in LINKS),
    )


def test_each_list_is_cut_to_its_top_and_fits_80_columns_of_ascii():
    shown = printed(report_of(analysis(), SCENARIO), encoding="ascii")
    assert shown.startswith("Downtime is 35.1 h a year among all sites, with 13 single points of failure.")
    assert (shown.count("and 2 more; --full"), shown.count("and 3 more; --full")) == (2, 1)
    assert "Sites among them: a site with a long name 3." in shown
    assert "L11" not in shown
    assert max(map(len, shown.splitlines())) <= 80
    assert printed(report_of(analysis(), SCENARIO, full=True)).count("L11") == 3


def test_figures_and_their_estimates():
    assert "8.77 h 25% 1 " in words(report_of(analysis(), SCENARIO, full=True), width=200)
    assert "0 ~8.76 h free ~26.3 h" in words(report_of(analysis(estimated=True), SCENARIO), width=200)


def test_a_network_in_pieces_is_not_called_free_of_weak_points():
    shown = words(report_of(Analysis(design=design(failure=1.0)), SCENARIO))
    assert shown.startswith("Not connected")
    assert "no single point" not in shown
