"""Stopped work must end by itself. A caller that merely leaves its thread behind would hide a missing check."""

import threading

import numpy as np
import pytest

from core import Interrupted, Observer, Problem, Settings, Stage, analyze, evaluate, solve
from core.compiled.address import address_of
from core.compiled.stop import StopFlag
from core.engines.anneal.engine import Annealer
from core.engines.branch.engine import BranchAndBound
from core.engines.construct.engine import Construction
from core.evaluators.exact.loss import loss
from core.evaluators.exact.workspace import make_workspace
from core.evaluators.monte_carlo.sampling import Sample, draw
from core.evaluators.sdp import network_reliability
from core.model.model import Model
from core.runtime.worker import Worker
from tests.support import complete, grid, ledger_of

ENDLESS = Settings(time_limit=1e6)
FLOOR = Problem(min_reliability=0.9)


class StopAt(Observer):
    def __init__(self, stage):
        self.stage, self.is_reached = stage, False

    def notify(self, event):
        self.is_reached |= event == Stage(self.stage)

    def should_stop(self):
        return self.is_reached


@pytest.fixture
def no_thread_is_left():
    """Each piece of work here would take far longer than the wait."""
    before = set(threading.enumerate())
    yield
    for thread in set(threading.enumerate()) - before:
        thread.join(60)
        assert not thread.is_alive()


@pytest.mark.parametrize(
    ("network", "settings"),
    [
        (grid(13, 5000), ENDLESS),
        (grid(100, 100), Settings(evaluator="mc", samples=10**9)),
    ],
    ids=["exact", "mc"],
)
def test_an_evaluation_ends(network, settings, no_thread_is_left):
    with pytest.raises(Interrupted):
        evaluate(network, settings=settings, observer=StopAt("evaluate"))


def test_an_analysis_ends(no_thread_is_left):
    with pytest.raises(Interrupted):
        analyze(grid(13, 1000), settings=ENDLESS, observer=StopAt("evaluate"))


@pytest.mark.parametrize(("method", "stage"), [("dp", "dp"), ("search", "search"), ("exact", "proof")])
def test_a_solve_ends(method, stage, no_thread_is_left):
    settings = Settings(method=method, time_limit=1e6, threads=2, patience=10**9 if method == "dp" else 1)
    assert solve(complete(40, 0.95 if method == "search" else 0.6), FLOOR, settings, StopAt(stage)).interrupted


def raised_flag():
    stop = StopFlag()
    stop.set()
    return stop


def test_the_exact_kernel_does_next_to_nothing_once_the_flag_is_up():
    for network in (grid(9, 9), complete(9)):  # By the frontier, and by subsets.
        model, works = Model(network, Problem()), []
        for stop, is_exact in ((StopFlag(), True), (raised_flag(), False)):
            workspace = make_workspace(model.node_count, len(model.links), stop)
            picked = model.indices(model.everything)
            assert (
                loss(model.table, picked, model.is_terminal, model.node_count, np.inf, 10**9, workspace)[1] == is_exact
            )
            works.append(workspace.meter[0]["work"])
        assert works[1] < works[0] / 2


def test_disjoint_products_end_once_the_flag_is_up():
    model = Model(complete(5), Problem())
    with pytest.raises(Interrupted):
        network_reliability(model, model.indices(model.everything), raised_flag())


def test_the_sampling_kernel_draws_nothing_once_the_flag_is_up():
    model, losses = Model(grid(3, 3), Problem()), np.full(5, -1.0)
    sample = Sample(model.table.copy(), model.is_terminal.copy(), np.empty(9, np.int32), address_of(loss))
    workspace = make_workspace(9, 12, raised_flag())
    draw(model.table, model.is_terminal, np.full(12, 0.5), True, np.arange(5), 10**6, losses, sample, workspace)
    assert (losses == -1).all()


@pytest.mark.parametrize("kind", [Annealer, BranchAndBound])
def test_an_engine_s_kernel_returns_once_the_flag_is_up(kind, monkeypatch):
    ledger = ledger_of(complete(30), FLOOR)
    Construction(Worker(ledger)).advance(0)
    engine = kind(Worker(ledger))
    engine.advance(100_000)
    ledger.control.stop.set()
    before, looks = ledger.evaluations, iter([False])
    monkeypatch.setattr(type(ledger), "is_over", property(lambda _: next(looks, True)))  # As if it rose just now.
    engine.advance(10**7)
    assert ledger.evaluations - before <= 1
