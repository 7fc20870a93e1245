import math
import threading
from collections import Counter

import pytest

from core import Link, Network, Problem, Settings, Status, solve
from core.engines.branch.pool import Pool
from core.model.assumptions import Assumption, assumes
from core.runtime import scheduler
from core.runtime.engine import DONE, Engine, Search
from core.runtime.progress import Progress
from core.runtime.scheduler import Scheduler, thread_count
from core.runtime.worker import Worker
from tests.support import complete, grid, ledger_of


def counting_engine(done, name, weight, *assumptions):
    @assumes(*assumptions)
    class Counting(Engine):
        def advance(self, work):
            self.worker.spend(work)
            done[name] += work
            return weight

    return Counting


def test_work_is_divided_by_the_engines_weights():
    done, ledger = Counter(), ledger_of(grid(2, 2), Problem(), threads=1)
    engines = [counting_engine(done, *each) for each in (("even", 1.0), ("triple", 3.0), ("once", DONE))]
    Scheduler(ledger, engines, lambda: done.total() > 10**8).run()
    assert done["triple"] / done["even"] == pytest.approx(3, rel=0.05)
    assert 0 < done["once"] < 10**5


def test_an_engine_whose_assumption_fails_is_left_out():
    done, ledger = Counter(), ledger_of(grid(2, 2), Problem())
    ledger.criteria.assumptions &= ~Assumption.MONOTONE
    engines = [counting_engine(done, each.name, DONE, each) for each in (Assumption.MONOTONE, Assumption.ANY_UNION)]
    Scheduler(ledger, engines, lambda: False).run()
    assert list(done) == ["ANY_UNION"]


def test_an_engine_with_a_head_start_goes_first_and_one_that_only_waits_loses_its_turn():
    turns, ledger = [], ledger_of(grid(2, 2), Problem(), threads=1)

    @assumes()
    class Waiting(Engine):
        def advance(self, work):
            turns.append("waiting")
            return 1.0

    @assumes()
    class Early(Engine):
        def head_start(self):
            return 30_000

        def advance(self, work):
            turns.append("early")
            self.worker.spend(10_000)
            return 1.0

    Scheduler(ledger, [Waiting, Early], lambda: len(turns) == 6).run()
    assert turns == ["early", "early", "early", "waiting", "early", "waiting"]


@pytest.mark.parametrize("end", [lambda ledger: ledger.control.stop.set(), lambda ledger: ledger.raise_bound(math.inf)])
def test_a_stop_or_a_proof_ends_the_run(end):
    done, ledger = Counter(), ledger_of(grid(2, 2), Problem())
    end(ledger)
    Scheduler(ledger, [counting_engine(done, "only", 1.0)], lambda: done.total() > 10**6).run()
    assert done.total() == scheduler._FIRST_SLICE


@pytest.mark.parametrize(("work", "numbers"), [(100_000, {0}), (10**7, {0, 1, 2})])
def test_only_a_long_run_starts_threads_and_their_workers_have_common_objects(work, numbers):
    seen = {}

    def make(ledger):
        return object()

    @assumes()
    class Counting(Engine):
        def advance(self, _):
            seen[self.worker.number] = self.worker.shared(make)
            self.worker.spend(50_000)
            return DONE if self.worker.work >= work else 1.0

    Scheduler(ledger_of(grid(2, 2), Problem(), threads=3), [Counting], lambda: False).run()
    assert set(seen) == numbers and len(set(seen.values())) == 1


@pytest.mark.parametrize(
    ("settings", "cores", "threads"),
    [({}, 3, 3), ({}, 64, 16), ({"threads": 20}, 3, 20), ({"threads": 4, "max_evaluations": 9}, 3, 1)],
)
def test_the_number_of_threads(settings, cores, threads, monkeypatch):
    monkeypatch.setattr(scheduler, "cores", lambda: cores)
    assert thread_count(ledger_of(grid(2, 2), Problem(), **settings)) == threads


class OneSearch(Search):
    def advance(self, work):
        return DONE


class OtherSearch(OneSearch):
    pass


def test_a_search_s_weight_follows_its_recent_gains_until_it_has_long_had_none():
    worker = Worker(ledger_of(Network(Link("A", "B", cost, 0.9) for cost in (8, 6, 7)), Problem("min-cost")))
    one, other = OneSearch(worker), OtherSearch(worker)
    assert one.weight(100) == other.weight(100) == 1
    one.offer(0b001)
    assert (one.weight(100), other.weight(100)) == pytest.approx((1.8, 0.2))
    worker.spend(5000)
    other.offer(0b010)  # A gain of a quarter, beside 0.7 that is left of the first.
    assert other.weight(100) == pytest.approx(0.2 + 1.6 * 0.25 / 0.95)
    worker.spend(1000)
    assert other.weight(100) != DONE
    one.offer(0b100)
    assert other.weight(100) == DONE and other.weight(10**6) == pytest.approx(0.2 + 1.6 * 0.25 / 0.95)


@pytest.mark.parametrize(
    ("problem", "link", "is_gain"),
    [
        (Problem("min-cost"), Link("A", "B", 5, 0.99), False),
        (Problem(min_reliability=0.8), Link("A", "B", 1, 0.5), False),
        (Problem("cost-reliability"), Link("A", "B", 9, 0.99), True),
    ],
)
def test_a_gain_is_a_better_objective_or_any_new_design_of_a_front(problem, link, is_gain):
    worker = Worker(ledger_of(Network([Link("A", "B", 5, 0.9), link]), problem))
    worker.offer(0b01)
    (search := OneSearch(worker)).offer(0b10)
    assert search.weight(10**6) == pytest.approx(1.8 if is_gain else 1)


@pytest.mark.parametrize(
    ("before", "after", "gain"), [(0.5, 0.25, 0.5), (0.0, -1.0, 1), (math.inf, 1.0, 1), (-1, -9, 1)]
)
def test_a_gain_is_relative_and_at_most_1(before, after, gain):
    progress = Progress(ledger_of(grid(2, 2), Problem()))
    progress.record(OtherSearch, 2, 1)
    progress.record(OneSearch, before, after)
    assert progress.weight(OneSearch) == pytest.approx(0.2 + 1.6 * gain / (gain + 0.35))


def test_a_worker_s_quota_is_what_the_work_limit_leaves():
    worker = Worker(ledger := ledger_of(grid(2, 2), Problem(), max_evaluations=10))
    worker.offer(0b111)
    assert worker.work > 0
    worker.workspace.meter[0]["evaluations"] = 3
    for _ in range(2):
        worker.report_evaluations()
    assert worker.quotas(50) == (worker.work + 50, 6) and not ledger.is_over
    ledger.count_evaluations(6)
    assert ledger.is_over


def test_an_error_on_another_thread_ends_the_run_and_is_raised():
    @assumes()
    class Failing(Engine):
        def advance(self, work):
            self.worker.spend(work)
            return 1 / (self.worker.number == 0)

    with pytest.raises(ZeroDivisionError):
        Scheduler(ledger_of(grid(2, 2), Problem(), threads=2), [Failing], lambda: False).run()


@pytest.mark.parametrize(
    "problem", [Problem(min_reliability=0.95), Problem(max_cost=420), Problem(terminals=[0, 1, 2])]
)
def test_threads_prove_the_same_optimum(problem, monkeypatch):
    network = complete(12 if problem.goal.axes != ("cost", "reliability") else 6, seed=8)
    one = solve(network, problem, Settings(method="exact", threads=1, time_limit=600))

    # Threads start after the first tiny slice, and one that leaves a node in the pool waits for another to take it.
    monkeypatch.setattr(scheduler, "_WORK_BEFORE_THREADS", 0)
    monkeypatch.setattr(scheduler, "_FIRST_SLICE", 300)
    provers, overlap, take = set(), threading.Event(), Pool.take

    def take_together(pool):
        entry = take(pool)
        if entry and entry.age > 0:
            provers.add(threading.get_ident())
            if len(provers) > 1:
                overlap.set()
            if pool._heap:
                overlap.wait(60)
        return entry

    monkeypatch.setattr(Pool, "take", take_together)
    many = solve(network, problem, Settings(method="exact", threads=3, time_limit=600))
    assert len(provers) > 1
    assert one.status is many.status is Status.OPTIMAL
    assert [d.cost for d in (one.design, *one.front)] == [d.cost for d in (many.design, *many.front)]
    assert one.design.reliability == pytest.approx(many.design.reliability, rel=1e-12)
