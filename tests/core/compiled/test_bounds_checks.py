"""`make bounds` is only of use if an index out of bounds reaches the test, from however deep in a kernel."""

import os
from dataclasses import replace

import pytest

from core import Network, Problem, Settings, solve
from core.compiled.stop import StopFlag
from core.engines.branch import engine
from core.evaluators.any_loss import loss_within, make_workspaces
from core.model.model import Model
from tests.support import grid

pytestmark = pytest.mark.skipif(os.environ.get("NUMBA_BOUNDSCHECK") != "1", reason="needs NUMBA_BOUNDSCHECK=1")


def with_one_arc(spaces):
    return spaces._replace(
        exact=spaces.exact._replace(graph=spaces.exact.graph._replace(arcs=spaces.exact.graph.arcs[:1]))
    )


def test_in_a_kernel_that_is_called_by_address():
    plain = grid(3, 3, 0.9)
    network = Network(plain.links, [replace(node, reliability=0.9) for node in plain.nodes])
    model = Model(network, Problem(terminal_failures="excuse"))
    with pytest.raises(IndexError):
        loss_within(model, model.indices(model.everything), 10**6, with_one_arc(make_workspaces(model, StopFlag())))


def test_in_an_engine_on_the_thread_of_a_solve(monkeypatch):
    make_descent = engine.make_descent

    def broken(worker):
        return make_descent(worker)._replace(workspaces=with_one_arc(worker.workspaces))

    monkeypatch.setattr(engine, "make_descent", broken)
    with pytest.raises(IndexError):
        solve(grid(3, 3, 0.9), Problem(), Settings(method="exact", time_limit=600))
