"""Mutation testing: put one small fault at a time into the solver, and list those that no test notices.

The tests run once, to learn which lines each reaches. Then each mutant gets a fork of this process, in which the
tests that reach its line run until one fails. It needs Linux.
"""

import argparse
import gc
import os
import resource
import signal
import sys
import threading
import time
from collections import Counter, defaultdict
from importlib import import_module
from multiprocessing.sharedctypes import RawValue
from pathlib import Path

import pytest
from _pytest.runner import runtestprotocol

from tests.mutation.mutants import loaded_functions, mutants_of

ROOT = Path(__file__).parents[2]
SOURCES = ["core/runtime", "core/criteria", "core/model", "core/engines/cuts"]
TESTS = ["tests/core/runtime", "tests/core/criteria", "tests/core/model", "tests/core/engines"]
SURVIVORS = Path(__file__).with_name("survivors.txt")
MOST_BYTES = 8 * 2**30
PASSED, FAILED, NOT_APPLIED = 0, 1, 2  # The exit codes of a fork.
NOTICED = ("killed", "hung")


class Runner:
    """A plugin that takes the place of pytest's loop over the tests."""

    def __init__(self, mutants, seconds, record):
        self.mutants, self.seconds, self.record = mutants, seconds, record
        self.durations = {}
        self.reaching = defaultdict(set)  # The tests, by file and line.
        self.kills = defaultdict(Counter)  # By file, and by file and function.
        self.is_fork = False

    def pytest_runtestloop(self, session):
        if session.testsfailed:
            raise session.Interrupted("the tests cannot be collected")
        for test in session.items:
            self.trace(test)
        loaded_functions()
        gc.freeze()  # Or each fork would copy the heap in its first collection.
        for mutant in self.mutants:
            self.record(mutant, self.outcome_of(mutant))
        return True

    @pytest.hookimpl(tryfirst=True)
    def pytest_runtest_makereport(self, call):
        if self.is_fork and call.excinfo:
            os._exit(FAILED)

    def trace(self, test):
        lines = {str(mutant.file): set() for mutant in self.mutants}

        def on_line(frame, event, argument):
            lines[frame.f_code.co_filename].add(frame.f_lineno)
            return on_line

        def on_call(frame, event, argument):
            return on_line if frame.f_code.co_filename in lines else None

        began = time.process_time()
        threading.settrace(on_call)
        sys.settrace(on_call)
        reports = runtestprotocol(test, log=False, nextitem=test.session)
        sys.settrace(None)
        threading.settrace(None)
        self.durations[test] = time.process_time() - began
        if not all(report.passed for report in reports):
            print(f"left out, as it does not pass: {test.nodeid}")
            return
        for file, numbers in lines.items():
            for number in numbers:
                self.reaching[file, number].add(test)

    def likeliest_first(self, mutant):
        """The tests that reach it, by their kills nearby for each second. Cases of one test take turns with others."""
        file, turns, worths = str(mutant.file), Counter(), {}
        tests = self.reaching[file, mutant.line] or self.reaching[file, mutant.statement.lineno]
        for test in sorted(tests, key=lambda test: (self.durations[test], test.nodeid)):
            turns[test.function] += 1
            is_own = test.path.name == f"test_{mutant.file.name}"
            kills = 10 * self.kills[file, mutant.function][test] + self.kills[file][test] + 10 * is_own
            worths[test] = (kills + 1 / turns[test.function]) / (self.durations[test] + 0.02)
        return sorted(worths, key=worths.get, reverse=True)

    def outcome_of(self, mutant):
        if not (tests := self.likeliest_first(mutant)):
            return "not reached"
        place, is_last = RawValue("i"), RawValue("b")
        if not (child := os.fork()):
            try:
                self.run_in_fork(mutant, tests, place, is_last)
            finally:
                os._exit(NOT_APPLIED)
        code = os.waitstatus_to_exitcode(os.waitpid(child, 0)[1])
        is_out_of_time = code in (-signal.SIGPROF, -signal.SIGALRM)
        if code == NOT_APPLIED:
            return "not run"
        if code == PASSED or (is_out_of_time and is_last.value):
            return "survived"
        for scope in (str(mutant.file), (str(mutant.file), mutant.function)):
            self.kills[scope][tests[place.value]] += 1
        return "hung" if is_out_of_time else "killed"

    def run_in_fork(self, mutant, tests, place, is_last):
        """A test that takes several times as long as it did has hung. The last is cut short when the time is up."""
        self.is_fork = True
        resource.setrlimit(resource.RLIMIT_AS, (MOST_BYTES, MOST_BYTES))
        resource.setrlimit(resource.RLIMIT_CORE, (0, 0))
        mutant.apply()
        left = self.seconds
        for place.value, test in enumerate(tests):
            is_last.value = self.durations[test] >= left
            allowed = left if is_last.value else 0.5 + 4 * self.durations[test]
            signal.setitimer(signal.ITIMER_PROF, allowed)
            signal.setitimer(signal.ITIMER_REAL, 5 + 5 * allowed)
            began = time.process_time()
            runtestprotocol(test, log=False, nextitem=test.session)
            if (left := left - (time.process_time() - began)) <= 0:
                break
        os._exit(PASSED)


def all_mutants(sources):
    for source in (ROOT / each for each in sources):
        for file in [source] if source.is_file() else sorted(source.glob("[a-z]*.py")):
            import_module(".".join(file.relative_to(ROOT).with_suffix("").parts))
            yield from mutants_of(file, f"{file.parent.name}/{file.name}")


def names_of(mutant):
    """The ways in which survivors.txt can list it."""
    return {mutant.name, mutant.name.partition(": ")[0] + ": *"}


def main():
    parser = argparse.ArgumentParser("python -m tests.mutation", description=__doc__)
    parser.add_argument("sources", nargs="*", default=SOURCES, help="files or folders to mutate")
    parser.add_argument("--tests", nargs="+", default=TESTS, help="files or folders of tests")
    parser.add_argument("--seconds", type=float, default=5, help="processor time for each mutant")
    parser.add_argument("--journal", type=Path, default=Path(os.devnull), help="skips what earlier runs killed")
    options = parser.parse_args()

    mutants = list(all_mutants(options.sources))
    explained = {line.strip() for line in SURVIVORS.read_text().splitlines() if line.startswith(" ")}
    options.journal.touch()
    earlier = (line.split("\t") for line in options.journal.read_text().splitlines())
    outcomes = {name: outcome for outcome, name in earlier if outcome in NOTICED}
    outcomes = {mutant.name: "explained" for mutant in mutants if names_of(mutant) & explained} | outcomes

    def record(mutant, outcome):
        outcomes[mutant.name] = outcome
        with options.journal.open("a") as journal:
            print(outcome, mutant.name, sep="\t", file=journal)
        if outcome not in NOTICED:
            print(f"{outcome}, line {mutant.line}: {mutant.name}", flush=True)

    runner = Runner([mutant for mutant in mutants if mutant.name not in outcomes], options.seconds, record)
    pytest.main(["-qq", "--capture=no", "-p", "no:cacheprovider", "-p", "no:faulthandler", *options.tests], [runner])
    labels = {mutant.name.split()[0] for mutant in mutants}
    for name in sorted(explained.difference(*map(names_of, mutants))):
        if name.split()[0] in labels:
            print(f"explained, but gone from the source: {name}")
    counts = Counter(outcomes.get(mutant.name, "not run") for mutant in mutants)
    print(f"{len(mutants)} mutants:", ", ".join(f"{count} {outcome}" for outcome, count in counts.most_common()))
    return 0 if set(counts) <= {*NOTICED, "explained"} else 1


if __name__ == "__main__":
    sys.exit(main())
