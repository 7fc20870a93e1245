import threading
from collections import Counter

import pytest

from core import Problem, Settings, Status, solve
from core.engines.branch.pool import Pool
from core.model.assumptions import Assumption, assumes
from core.runtime import scheduler
from core.runtime.engine import DONE, Engine
from core.runtime.scheduler import Scheduler
from tests.support import complete, grid, ledger_of


def counting_engine(done, name, claim, *assumptions):
    @assumes(*assumptions)
    class Counting(Engine):
        def advance(self, work):
            self.worker.spend(work)
            done[name] += work
            return claim

    return Counting


def test_work_is_shared_by_the_engines_claims():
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
