import errno
import os
import sys
from contextlib import closing
from types import SimpleNamespace

import pytest

from core import InputError
from core.io.records.results import error_record, result_record
from core.studies.executors import Serial
from core.studies.sweep.journal import Journal
from core.studies.sweep.plan import Sweep
from core.studies.sweep.recovery import recover
from core.studies.sweep.rows import new_row
from core.studies.sweep.variation import parse_variation

TRIANGLE = """
name = "Malmö, \\"east\\""
[network]
links = [
  { from = "A", to = "B", cost = 1, reliability = 0.9 },
  { from = "B", to = "C", cost = 2, reliability = 0.9 },
  { from = "A", to = "C", cost = 4, reliability = 0.9 },
]
"""


@pytest.fixture
def sweep(tmp_path):
    """Its runs give a design, no design, and a front of two."""
    (tmp_path / "a.toml").write_text(TRIANGLE, "utf-8")
    return Sweep([str(tmp_path / "a.toml")], [parse_variation("max_cost=3,1,none")])


@pytest.fixture
def rows(sweep):
    done = sweep.carry_out(sweep.numbers, Serial())
    return [new_row(sweep, run, result_record(run.scenario, result)) for run, result in done]


@pytest.fixture(params=["rows.csv", "rows.jsonl"])
def path(request, tmp_path):
    return tmp_path / request.param


def write(path, sweep, rows, mode="new"):
    """Returns the file's size after each row."""
    with closing(Journal(path, sweep, mode)) as journal:
        return [journal.add(row) or path.stat().st_size for row in rows]


def test_a_kill_at_any_point_keeps_exactly_the_whole_runs(path, sweep, rows):
    rows.reverse()
    assert [row.csv.count("\n") for row in rows] == [2, 1, 1]
    ends, data = write(path, sweep, rows), path.read_bytes()
    edges = [i for i, byte in enumerate(data) if byte in b"\n\xc3"]  # Line ends, and the first half of an ö.
    for cut in {*range(0, len(data), 7), *edges, *(i + 1 for i in edges)}:
        kept, whole = recover(data[:cut], sweep, path.suffix == ".csv")
        complete = sum(end <= cut for end in ends)
        assert [row.csv for row in kept.values()] == [row.csv for row in rows[:complete]]
        assert whole in ([ends[complete - 1]] if complete else [0, data.index(b"\n") + 1])


@pytest.mark.parametrize("padding", [b"", b"\0" * 99])
def test_rows_follow_a_torn_one_cleanly_and_end_up_sorted(padding, path, sweep, rows):
    write(path, sweep, rows[:0:-1])
    path.write_bytes(path.read_bytes()[:-9] + padding)
    write(path, sweep, rows[:2], "resume")
    with closing(Journal(path, sweep, "resume")) as journal:
        journal.sort()
    texts = [row.csv if path.suffix == ".csv" else row.json for row in rows]
    assert path.read_text("utf-8-sig").splitlines()[path.suffix == ".csv" :] == "".join(texts).splitlines()


def test_a_sorted_file_with_windows_line_ends_resumes(path, sweep, rows):
    with closing(Journal(path, sweep)) as journal:
        for row in rows:
            journal.add(row)
        journal.sort()
    path.write_bytes(path.read_bytes().replace(b"\n", b"\r\n") + b"\r\n")
    with closing(Journal(path, sweep, "resume")) as journal:
        assert [row.csv for row in journal.rows.values()] == [row.csv for row in rows]


def test_a_run_that_failed_is_not_kept(path, sweep, rows):
    write(path, sweep, [new_row(sweep, sweep.run(1), error_record("a", "two\nlines")), rows[1]])
    with closing(Journal(path, sweep, "resume")) as journal:
        assert list(journal.rows) == [2]


@pytest.mark.parametrize("content", [b"precious", b"a,b\n1,2\n", b'{"format": 1, "scenario": "x"}\n', b"\xff\xfe\n"])
def test_any_other_file_is_refused_untouched(content, path, sweep):
    path.write_bytes(content)
    for mode, said in (("new", "exists already"), ("resume", "not from a sweep of these")):
        with pytest.raises(InputError, match=said):
            Journal(path, sweep, mode)
    assert path.read_bytes() == content


@pytest.mark.parametrize("damage", [lambda line: line[:60], lambda line: line.replace(b"optimal", b"best")])
def test_a_damaged_line_is_named(damage, path, sweep, rows):
    write(path, sweep, rows[1::-1] if path.suffix == ".jsonl" else rows)  # Either way, run 1 is on line 2.
    lines = path.read_bytes().split(b"\n")
    path.write_bytes(content := b"\n".join([lines[0], damage(lines[1]), *lines[2:]]))
    with pytest.raises(InputError, match=f"{path.name}: line 2 is damaged"):
        Journal(path, sweep, "resume")
    assert path.read_bytes() == content


@pytest.mark.parametrize("mode", ["new", "resume", "replace"])
def test_two_sweeps_never_share_a_file(mode, path, sweep):
    with closing(Journal(path, sweep)), pytest.raises(InputError, match="another sweep is writing"):
        Journal(path, sweep, mode)


class Msvcrt:
    """Windows locks bytes from the file's position on, and bars every other handle from them, also for reading."""

    LK_UNLCK, LK_NBLCK = 0, 2

    def __init__(self):
        self.locked = set()

    def locking(self, descriptor, mode, count):
        place = os.lseek(descriptor, 0, os.SEEK_CUR), count
        if (mode == self.LK_NBLCK) == (place in self.locked):
            raise PermissionError(errno.EACCES, "Permission denied")
        self.locked ^= {place}


def test_on_windows_too_a_file_has_one_sweep_and_stays_readable(path, sweep, rows, monkeypatch):
    monkeypatch.setitem(sys.modules, "msvcrt", msvcrt := Msvcrt())
    monkeypatch.setattr("core.studies.sweep.journal.sys", windows := SimpleNamespace(platform="win32"))
    monkeypatch.setattr("core.studies.sweep.lock.sys", windows)
    with closing(Journal(path, sweep)) as journal:
        journal.add(rows[1])
        with pytest.raises(InputError, match="another sweep is writing"):
            Journal(path, sweep, "replace")
        journal.add(rows[0])
        assert min(msvcrt.locked)[0] > path.stat().st_size
        journal.sort()
    with closing(Journal(path, sweep, "resume")) as journal:
        assert list(journal.rows) == [1, 2]
    assert (msvcrt.locked, {each.name for each in path.parent.iterdir()}) == (set(), {"a.toml", path.name})
