"""The clock, the events and the stop flag, with a clock that the test moves."""

import threading
from types import SimpleNamespace

import pytest

from core import Bounded, Interrupted, Observer, Stage
from core.compiled.waiting import current
from core.runtime import control as module
from core.runtime.control import Control


class Recorder(Observer):
    def __init__(self, stops=False):
        self.stages, self.stops = [], stops

    def notify(self, event):
        if isinstance(event, Stage):
            self.stages.append(event.name)

    def should_stop(self):
        return self.stops


@pytest.fixture
def clock(monkeypatch):
    clock = SimpleNamespace(now=100.0, perf_counter=lambda: clock.now)
    monkeypatch.setattr(module, "time", clock)
    return clock


def test_the_clock_stands_while_any_thread_waits_for_a_kernel(clock):
    control, readings = Control(), []

    def after(seconds):
        clock.now += seconds
        readings.append(control.elapsed)

    def work():
        after(1)
        with control.off_the_clock():
            after(10)
            with control.off_the_clock():
                after(10)
            after(10)
        after(2)

    with control.off_the_clock():
        after(5)
    control.run(work)
    assert readings == [0, 1, 1, 1, 1, 3]


def test_compiling_is_announced_once_and_the_stage_again_after_it():
    control = Control(recorder := Recorder())

    def wait(polls):
        with control.off_the_clock():
            for _ in range(polls):
                control.while_compiling()

    def work():
        wait(1)
        control.emit(Stage("dp"))
        control.emit(Bounded(0, 1, None))
        for polls in (0, 2, 0, 1):
            wait(polls)

    control.run(work)
    assert recorder.stages == ["compile", "dp", "compile", "dp", "compile", "dp"]
    with pytest.raises(Interrupted):  # The flag is up once a run is over.
        control.while_compiling()


def test_the_time_limit_raises_the_flag_and_the_work_may_wind_up(clock):
    control = Control(seconds=5)

    def work():
        clock.now += 6
        while not control.stop.is_set:
            threading.Event().wait(0.001)
        threading.Event().wait(0.03)
        return "wound up"

    assert not control.interrupted and not control.wants_table
    assert control.run(work) == "wound up" and not control.interrupted


def test_work_that_ignores_a_stop_is_left_behind(monkeypatch):
    monkeypatch.setattr(module, "_GRACE_SECONDS", 0.01)
    control, release = Control(recorder := Recorder()), threading.Event()

    def work():
        recorder.stops = True
        release.wait(60)

    with pytest.raises(Interrupted):
        control.run(work)
    release.set()
    assert control.interrupted


def test_an_error_of_the_work_is_raised_on_the_calling_thread():
    with pytest.raises(ZeroDivisionError):
        Control().run(lambda: 1 / 0)


def test_brief_work_gets_a_thread_only_if_it_must_wait_for_a_kernel():
    def compiling():
        current.waiter.while_compiling()
        return threading.get_ident()

    assert Control().run_briefly(threading.get_ident) == threading.get_ident()
    assert Control().run_briefly(compiling) != threading.get_ident()


def test_brief_work_is_stopped_by_an_observer_that_has_already_given_up():
    control = Control(Recorder(stops=True))

    def work():
        threading.Event().wait(0.05)
        control.stop.check()

    with pytest.raises(Interrupted):
        control.run_briefly(work)


def test_brief_work_tells_its_observer_afterwards():
    control = Control(recorder := Recorder())
    control.run_briefly(lambda: control.emit(Stage("evaluate")))
    assert recorder.stages == ["evaluate"]


def test_work_is_not_begun_after_a_stop_or_before_its_modules_are_loaded():
    with pytest.raises(ModuleNotFoundError):
        Control().run(lambda: None, "core.no_such_module")
    control = Control()
    control.stop.set()
    with pytest.raises(Interrupted):
        control.run(lambda: None)


def test_an_observer_that_has_stopped_a_run_cannot_take_that_back(clock):
    control = Control(recorder := Recorder())

    def work():
        recorder.stops = True
        while not control.stop.is_set:
            threading.Event().wait(0.001)
        recorder.stops = False
        threading.Event().wait(0.05)

    control.run(work)
    assert control.interrupted
