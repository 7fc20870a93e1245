"""First runs on a user's machine. `.ci/wheel` checks the wheel itself, since that needs a package registry."""

import os
import resource
import subprocess
import sys
import tempfile
import time
from pathlib import Path

import pytest

from core.compiled import cache
from core.compiled.builder import Builder
from core.compiled.jit import KERNELS
from core.compiled.loading import order_for
from core.model.relaxation import most_cut_loss

NTD = str(Path(sys.executable).with_name("ntd"))
SMALL_KERNEL = "_mark_beyond"  # Every solve needs it, and it compiles in a moment.
PIPES = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}


@pytest.fixture
def home(tmp_path, monkeypatch):
    """A current and a temporary folder, and a cache folder that not even root can make."""
    (tmp_path / "file").touch()
    (tmp_path / "tmp").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NTD_CACHE_DIR", str(tmp_path / "file" / "cache"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    monkeypatch.setattr(tempfile, "tempdir", None)
    return tmp_path


def cache_root():
    return next(cache.folders()).parent


@pytest.mark.parametrize("name", ["mine", "~/mine"])
def test_the_cache_folder_means_the_same_in_every_process(name, home, monkeypatch):
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("NTD_CACHE_DIR", name)
    assert cache_root() == home / "mine"


def test_a_spare_cache_folder_is_kept_unless_others_can_write_to_it(home):
    cache.write("core.kernel", b"code", list(cache.folders()))
    (spare,) = (home / "tmp").iterdir()
    assert cache.read("core.kernel") == b"code"
    spare.chmod(0o777)
    assert cache.read("core.kernel") is None


@pytest.fixture
def kernels(tmp_path, monkeypatch):
    """A cache of this test's own with every kernel, by the names of their functions."""
    codes = {order: cache.read(order.file) for order in map(order_for, KERNELS)}
    (tmp_path / "tmp").mkdir()
    monkeypatch.chdir(tmp_path)
    monkeypatch.setenv("NTD_CACHE_DIR", str(tmp_path / "cache"))
    monkeypatch.setenv("TMPDIR", str(tmp_path / "tmp"))
    for order, code in codes.items():
        cache.write(order.file, code, [tmp_path / "cache" / "kernels"])
    return {order.function: tmp_path / "cache" / "kernels" / order.file for order in codes}


def solve(**options):
    return subprocess.Popen([NTD, "solve", "thesis-rc", "--csv"], **PIPES, **options)


def said_by(process):
    said = process.communicate()[0]
    assert (process.returncode, ",optimal,18,0.8748," in said) == (0, True), said
    return said


def test_only_what_is_needed_is_compiled_and_a_damaged_or_unused_file_goes(kernels, tmp_path):
    """Two runs start at once, in a folder with packages of our names, and with numba's own switch off."""
    for name in ("core", "scenarios"):
        (tmp_path / name).mkdir()
        (tmp_path / name / "__init__.py").write_text("raise SystemExit('the working folder was imported')")
    unneeded = [kernels[name] for name in ("anneal", "find_cuts", "filter_designs", "hazard_loss")]
    for file in unneeded:
        file.unlink()
    damaged = kernels[SMALL_KERNEL]
    content = damaged.read_bytes()
    damaged.write_bytes(content[:600] + bytes(512) + content[1112:])
    root, long_ago = tmp_path / "cache", (time.time() - 40 * 86_400,) * 2
    unused = [root / f"kernels-{'0' * 16}" / "loss.nbc", root / "kernels" / f"core.old.loss-{'0' * 20}"]
    kept = [root / f"kernels-{'1' * 16}" / "loss.nbc", root / "kernels" / "core.notes", root / "mine" / "notes"]
    for file in (*unused, *kept):
        file.parent.mkdir(exist_ok=True)
        file.touch()
        os.utime(file, None if file is kept[0] else long_ago)

    runs = [solve(), solve(env=os.environ | {"NUMBA_DISABLE_JIT": "1"})]
    assert "compiling" in "".join([said_by(run) for run in runs])
    assert cache.read(damaged.name) is not None
    assert [file.exists() for file in (*unneeded, unused[0].parent, unused[1], *kept)] == [False] * 6 + [True] * 3


def test_a_full_disk_is_named_as_such(kernels):
    kernels[SMALL_KERNEL].unlink()
    run = solve(preexec_fn=lambda: resource.setrlimit(resource.RLIMIT_FSIZE, (1000, 1000)))
    said = run.communicate()[0]
    assert run.returncode and "cannot keep the compiled solver" in said and "File too large" in said, said
    assert "bug" not in said and not list(kernels[SMALL_KERNEL].parent.glob("*.part"))


ANOTHER_PROCESSOR = """
from core import Observer
from core.model.relaxation import least_true_loss
from core.runtime.control import Control

class Printer(Observer):
    def notify(self, event):
        print(event.name)

Control(Printer()).run(lambda: least_true_loss(0.1, 1.0))
"""


def test_another_processor_compiles_its_own_kernels_and_says_so(kernels):
    folder, before = kernels["least_true_loss"].parent, kernels["least_true_loss"].read_bytes()
    environment = os.environ | {"NUMBA_CPU_NAME": "generic", "NUMBA_CPU_FEATURES": ""}
    assert subprocess.run([sys.executable, "-c", ANOTHER_PROCESSOR], env=environment, **PIPES).stdout == "compile\n"
    assert len([file for file in folder.glob("*least_true_loss*") if file.suffix != ".lock"]) == 2
    assert kernels["least_true_loss"].read_bytes() == before


def test_a_cache_folder_that_cannot_be_listed_gives_way_to_the_spare(home, monkeypatch):
    monkeypatch.setenv("NTD_CACHE_DIR", str(home / ("long" * 100)))
    cache.remove_unused()
    cache.write("core.kernel", b"code", list(cache.folders()))
    assert cache.read("core.kernel") == b"code"


FORKED = """
import os
import signal
from core.compiled import builder
from core.model.relaxation import least_true_loss, most_cut_loss

builder._IDLE_SECONDS = 600  # So the thread that has compiled the first still waits for more.
least_true_loss(0.1, 1.0)
if os.fork() == 0:
    signal.alarm(300)
    print(most_cut_loss(0.25, 1.0), flush=True)
    os._exit(0)
os.wait()
"""


def test_a_process_that_is_forked_after_a_compilation_can_compile_too(kernels):
    for name in ("least_true_loss", "most_cut_loss"):
        kernels[name].unlink()
    assert subprocess.run([sys.executable, "-W", "ignore", "-c", FORKED], **PIPES).stdout == "0.25\n"


SUSPENDED = """
import os
import signal
from core.compiled import builder
from core.model.relaxation import most_cut_loss

builder._started = lambda: os.kill(os.getpid(), signal.SIGSTOP)
most_cut_loss(0.25, 1.0)
"""


def test_a_run_that_is_suspended_while_it_compiles_blocks_no_other(kernels, monkeypatch):
    kernels["most_cut_loss"].unlink()
    monkeypatch.setattr("core.compiled.lock._PATIENCE_SECONDS", 0.1)
    with subprocess.Popen([sys.executable, "-c", SUSPENDED]) as suspended:
        try:
            assert os.WIFSTOPPED(os.waitpid(suspended.pid, os.WUNTRACED)[1])
            Builder().submit(order_for(most_cut_loss)).result(timeout=120)
        finally:
            suspended.kill()
    assert kernels["most_cut_loss"].exists()


LATE_OPTIONS = """
import os
import numba

os.environ["NUMBA_CPU_NAME"] = "generic"  # Too late for numba.
from core.model.relaxation import least_true_loss, most_cut_loss

least_true_loss(0.1, 1.0)
os.environ["NUMBA_OPT"] = "1"
print(most_cut_loss(0.25, 1.0))
"""


def test_an_option_of_numba_may_be_set_late(kernels):
    kernels["most_cut_loss"].unlink()
    assert subprocess.run([sys.executable, "-c", LATE_OPTIONS], **PIPES).stdout == "0.25\n"
