"""Work for the executors' tests. Workers import it, so it cannot stand in a test module."""

import os
import select
import signal
import time
from pathlib import Path

from core import InputError, Observer


class Unpicklable(Exception):
    def __init__(self, first, second):
        super().__init__(f"{first} and {second}")


class Until(Observer):
    def __init__(self, condition):
        self.should_stop = condition


def obey(order, observer):
    """Squares a number; any other order is a way to go wrong."""
    match order:
        case "refuse":
            raise InputError("first fault", "second fault")
        case "raise what does not pickle":
            raise Unpicklable("this", "that")
        case "return what does not pickle":
            return lambda: None
        case "print":
            print("noise", flush=True)
            return "printed"
        case "read standard input":
            return os.read(0, 1) if select.select([0], [], [], 0)[0] else "it would block"
        case signal.Signals():
            signal.raise_signal(order)
            return "alive"
        case "die":
            os.kill(os.getpid(), signal.SIGKILL)
    return order * order


def wait_for(path, observer):
    """Says that it has begun, then waits until the file exists or it is stopped, and says that it has ended."""
    Path(f"{path}.begun").write_text(str(os.getpid()))
    while not Path(path).exists() and not observer.should_stop():
        time.sleep(0.01)
    Path(f"{path}.ended").touch()
    return "released" if Path(path).exists() else "stopped"


def ignore_the_observer(path, observer):
    return wait_for(path, Observer())


def eventually(condition):
    """The deadline only keeps a broken test from hanging."""
    deadline = time.monotonic() + 120
    while not (found := condition()):
        assert time.monotonic() < deadline
        time.sleep(0.02)
    return found
