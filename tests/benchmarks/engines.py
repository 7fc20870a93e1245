"""ntd and its peers behind one call, each measured in a child process with caps on time and memory.

An engine takes links as (site, site, reliability) and terminals, loads its library, and returns the call to time.
With `sites`, every site works with that probability.
"""

import multiprocessing
import os
import resource
import signal
import statistics
import sys
import time
from typing import NamedTuple

MEMORY_CAP = 8 * 2**30
ONE_THREAD = dict.fromkeys(("OMP_NUM_THREADS", "OPENBLAS_NUM_THREADS", "MKL_NUM_THREADS"), "1")
_REPEAT_SECONDS, _MOST_REPEATS = 2.0, 200


class Timing(NamedTuple):
    """`first` runs from starting the process to its first answer."""

    value: float
    seconds: float
    first: float
    peak_bytes: int


def ntd(links, terminals, sites=None):
    import core

    nodes = [core.Node(site, reliability=sites) for site in _sites_of(links)] if sites else ()
    network = core.Network((core.Link(u, v, 1, up) for u, v, up in links), nodes)
    settings = core.Settings(time_limit=3600)

    def call():
        design = core.evaluate(network, terminals=terminals, settings=settings)
        if design.evaluation != "exact":
            raise OverflowError("too wide")
        return design.reliability

    core.evaluate(network, [])  # Loads the kernels.
    return call


def graphillion(links, terminals, traversal="as-is"):
    """Setting the universe, which orders the links, is left off its clock."""
    from graphillion import GraphSet, Universe

    failures = {}
    for u, v, up in links:  # It takes no parallel links.
        pair = min(u, v), max(u, v)
        failures[pair] = failures.get(pair, 1) * (1 - up)
    Universe.set_universe(list(failures), traversal=traversal)
    chances = {pair: 1 - failures[min(pair), max(pair)] for pair in Universe.edge_universe()}
    sites = list(terminals or {site for pair in failures for site in pair})
    return lambda: GraphSet.reliability(chances, sites)


def repyability(links, terminals, sites=None):
    """It orders the links itself. Its own limit on states is lifted, so that it meets the same caps as the others."""
    from repyability import network
    from surpyval import FixedEventProbability

    network.MAX_STATES = sys.maxsize
    models = {up: FixedEventProbability.from_params(1 - up) for _, _, up in links}
    named = {f"link {i}": (u, v, models[up]) for i, (u, v, up) in enumerate(links)}
    nodes = dict.fromkeys(_sites_of(links), FixedEventProbability.from_params(1 - sites)) if sites else None
    return lambda: float(network.Network(named, *terminals, nodes=nodes).sf())


def _sites_of(links):
    return sorted({site for link in links for site in link[:2]})


def measure(engine, arguments, cap):
    """A Timing, or the words for what stopped the engine. `cap` is the seconds that one call may take."""
    os.environ.update(ONE_THREAD)
    context = multiprocessing.get_context("spawn")
    receiver, sender = context.Pipe(duplex=False)
    child = context.Process(target=_child, args=(engine, arguments, cap, time.time(), sender))
    child.start()
    sender.close()
    try:
        return receiver.recv()
    except EOFError:
        child.join()
        return f"over {cap:.3g} s" if child.exitcode == -signal.SIGALRM else f"crashed ({child.exitcode})"
    finally:
        child.kill()
        child.join()


def _child(engine, arguments, cap, started, sender):
    resource.setrlimit(resource.RLIMIT_AS, (_within_hard_limit(MEMORY_CAP),) * 2)
    try:
        call, times, first = engine(*arguments), [], None
        while sum(times) < _REPEAT_SECONDS and len(times) < _MOST_REPEATS:
            signal.setitimer(signal.ITIMER_REAL, cap)  # With no handler it ends the process, also inside C++.
            before = time.perf_counter()
            value = call()
            times.append(time.perf_counter() - before)
            signal.setitimer(signal.ITIMER_REAL, 0)
            first = first or time.time() - started
    except MemoryError:
        sender.send(f"over {MEMORY_CAP // 2**30} GiB")
    except OverflowError as error:
        sender.send(str(error))
    else:
        peak = resource.getrusage(resource.RUSAGE_SELF).ru_maxrss * (1 if sys.platform == "darwin" else 1024)
        sender.send(Timing(value, statistics.median(times), first, peak))


def _within_hard_limit(size):
    hard = resource.getrlimit(resource.RLIMIT_AS)[1]
    return size if hard == resource.RLIM_INFINITY else min(size, hard)
