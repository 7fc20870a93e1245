from dataclasses import replace

import pytest

from core import Observer, Result, Settings, Status
from core.studies.executors import open_executor
from core.studies.reproduce import reproduce
from core.studies.reproduce.published import experiments
from tests.core.studies.works import Until


def sliced(name, *positions):
    (experiment,) = experiments([name])
    return replace(experiment, cases=tuple(experiment.cases[position] for position in positions))


def rows_of(name, *positions, **settings):
    (report,) = reproduce([sliced(name, *positions)], Settings(**settings))
    assert report.verdicts
    return report.rows


def test_the_worked_example_of_chapter_3():
    (row,) = rows_of("twenty-rc", 0)
    found = {answer.order: answer.design.reliability for answer in row.answers}
    assert (found["oc2"], found["oc3"], row.best.reliability) == pytest.approx((0.8424, 0.8748, 0.8748))
    assert (row.status, row.total, {answer.used for answer in row.answers}) == (Status.OPTIMAL, 8, {8})


def test_the_best_of_a_size_need_not_be_the_optimum():
    rows = rows_of("benchmarks-rc", 0, 1, 2)
    assert [row.limit for row in rows] == [18, 15, None]
    assert rows[1].benchmark.reliability == pytest.approx(0.9**3)  # The best spanning tree.
    assert rows[1].best.reliability == pytest.approx(0.7506)  # Four links that cost 14.


@pytest.mark.parametrize("name", ["benchmarks-cr2", "benchmarks-crb", "benchmarks-cbr"])
def test_a_benchmark_meets_its_own_limit_and_nothing_beats_the_optimum(name):
    for row in rows_of(name, 10, 11, 14):
        assert row.status is Status.OPTIMAL
        for rival in (row.value(row.benchmark), row.dp(), row.dp(pareto=True), row.at_length.dp()):
            assert row.question.miss(row.value(row.best), rival) == 0
        assert all(1 <= answer.needed <= answer.used <= row.total for answer in row.answers)


def test_a_printed_cost_below_the_optimum_is_reached_only_by_rounding():
    (row,) = rows_of("complete-cr", 9)
    assert (row.case.printed, row.case.optimum, row.best.cost, row.total) == (193, 198, 198, 6**4)
    assert row.dp() >= 198 and row.rounded <= row.dp()


def test_a_grid_budget_below_a_spanning_tree_is_infeasible():
    (row,) = rows_of("grids-rc", 0, time_limit=60)
    assert (row.status, row.dp(), row.whole) == (Status.INFEASIBLE, None, pytest.approx(0.917305902963))


def test_a_file_named_like_a_bundled_network_is_not_read(tmp_path, monkeypatch):
    (tmp_path / "cn6-9").write_text("not a network")
    monkeypatch.chdir(tmp_path)
    assert rows_of("twenty-cr2", 3)[0].total == 13


def test_a_stop_leaves_whole_rows_and_no_verdict():
    class AfterOne(Observer):
        rows = []

        def should_stop(self):
            return bool(self.rows)

    chosen = [sliced("twenty-cr2", 0, 1), sliced("twenty-rc2", 0)]
    (report,) = reproduce(chosen, observer=AfterOne(), on_row=lambda: AfterOne.rows.append(1))
    assert (len(report.rows), report.finished, report.verdicts) == (1, False, ())


def test_a_stop_reaches_the_solve_under_way_and_its_case_is_dropped(monkeypatch):
    answers = []

    def solve(network, problem, settings, observer):
        answers.append("begun")
        answers.append(observer.should_stop())
        return Result(status=Status.UNKNOWN, objective=problem.goal, method="dp", interrupted=answers[-1])

    monkeypatch.setattr("core.studies.reproduce.trial.solve", solve)
    assert list(reproduce([sliced("twenty-cr2", 0, 1)], observer=Until(lambda: bool(answers)))) == []
    assert answers == ["begun", True]


@pytest.mark.usefixtures("warm_jobs")
def test_worker_processes_give_the_same_rows():
    chosen = [sliced("benchmarks-rc2", 0, 7), sliced("twenty-crb", 1)]
    with open_executor(2) as executor:
        assert list(reproduce(chosen, executor=executor)) == list(reproduce(chosen))
