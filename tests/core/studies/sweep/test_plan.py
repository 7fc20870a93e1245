import os
from itertools import product

import pytest

from core import InputError, load
from core.studies import runs
from core.studies.executors import Serial
from core.studies.sweep.plan import Sweep
from core.studies.sweep.variation import parse_variation
from tests.core.studies.works import Until


def sweep_of(sources, *variations, **overrides):
    return Sweep(list(map(str, sources)), [parse_variation(text) for text in variations], overrides)


@pytest.fixture
def links(tmp_path):
    (tmp_path / "links.csv").write_text("from,to,km\nA,B,100\nB,C,200\nA,C,250\n")
    return tmp_path / "links.csv"


def test_each_run_is_the_scenario_that_its_flags_would_load(links):
    texts = ("max_cost=400,none", "repair_hours=6,none", "patience=3,none", "min_reliability=0.5,none")
    sweep = sweep_of([links, "thesis-cr"], *texts, seed=5)
    expected = product(sweep.sources, (400, None), (6, None), (3, None), (0.5, None))
    for number, (source, *values) in zip(sweep.numbers, expected, strict=True):
        assert sweep.run(number).scenario == load(source, {"seed": 5, **dict(zip(sweep.keys, values, strict=True))})


def test_an_edit_during_the_sweep_is_never_mixed_in(links):
    budgets, repairs = sweep_of([links], "max_cost=1,2"), sweep_of([links], "repair_hours=1,2")
    assert budgets.read() == repairs.read() == [links]
    links.write_text("from,to,km\nA,B,1\n")
    os.utime(links, (0, 0))
    assert len(budgets.run(2).scenario.network.links) == 3
    assert "changed during the sweep" in str(repairs.run(2).scenario)


def test_it_is_refused_only_if_nothing_loads(links):
    assert sweep_of(["missing", links], "seed=1,2").read() == [links]
    assert links in sweep_of([links], "decimal=comma,point", "encoding=nonsense,ascii").read()
    with pytest.raises(InputError, match="missing: no such file"):
        sweep_of(["missing"], "seed=1,2").read()


def test_a_run_that_is_cut_short_is_left_out(monkeypatch):
    # With this patience the DP goes on through the grid's 3e13 trees, so only the observer can end it.
    sweep = sweep_of(["grid6x6"], "seed=1,2", method="dp", patience=10**9, time_limit=60)
    solve, results = runs.solve, []

    def watched(*given, start):
        results.append(None)
        results[-1] = solve(*given)
        return results[-1]

    monkeypatch.setattr(runs, "solve", watched)
    assert list(sweep.carry_out(sweep.numbers, Serial(), Until(lambda: bool(results)))) == []
    assert [result.interrupted for result in results] == [True]


def test_faults_come_together():
    with pytest.raises(InputError) as error:
        sweep_of(["thesis-rc"], "seed=1:400:1", "seed=1:300:1", "max_cost=1", max_cost=3)
    assert [fault.partition(";")[0] for fault in error.value.faults] == [
        "seed is varied 2 times",
        "max_cost is both varied and set by --max-cost",
        "the sweep has 120,000 runs, and the most is 100,000",
    ]


@pytest.mark.parametrize(
    ("flags", "costs"),
    [({}, [[], [], [17], [17], [18], [18]]), ({"method": "dp"}, [[]] * 6), ({"max_evaluations": 999}, [[]] * 6)],
)
def test_a_run_starts_from_the_last_answer_that_differs_only_in_its_limits(flags, costs, monkeypatch):
    starts, solve = [], runs.solve

    def recording(*given, start):
        starts.append([design.cost for design in start])
        return solve(*given, start=start)

    monkeypatch.setattr(runs, "solve", recording)
    sweep = sweep_of(["thesis-rc"], "max_cost=17,18,19", "seed=1,2", **flags)
    assert len(list(sweep.carry_out(sweep.numbers, Serial()))) == 6
    assert starts == costs


def test_sites_and_their_rule_can_be_varied(links):
    texts = ("site_reliability=0.9,none", "site_cost=0,10", "terminal_failures=count,Excuse")
    sweep = sweep_of([links], *texts, link_reliability=1, min_reliability=0.5)
    designs = [result.design for _, result in sweep.carry_out(sweep.numbers, Serial())]
    # The path A - B - C. Excused, it fails only when B is down and both others are up.
    assert [design.cost for design in designs] == [300, 300, 330, 330] * 2
    assert [design.reliability for design in designs] == pytest.approx([0.729, 0.919] * 2 + [1] * 4)
    assert len({sweep.run(number).stamp for number in sweep.numbers}) == 4  # One for each network.
    with pytest.raises(InputError, match="did you mean 'excuse'"):
        parse_variation("terminal_failures=excused")


def test_a_stamp_follows_the_table_of_risks(links):
    def stamp(row):
        (listed := links.with_name("risks.csv")).write_text(f"Risk,Availability,Links\n{row}\n")
        sweep = sweep_of([links], "max_cost=1", risks_file=listed)
        assert listed in sweep.read()
        return sweep.run(1).stamp

    assert len(set(map(stamp, ["x,0.9,1", "x,0.9,1", "x,0.8,1", "x,0.9,2"]))) == 3
