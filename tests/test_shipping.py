"""First runs on a user's machine. `.ci/wheel` checks the wheel itself, since that needs a package registry."""

import os
import shutil
import subprocess
import sys
import tempfile
from pathlib import Path

import pytest

from core.compiled import cache

NTD = str(Path(sys.executable).with_name("ntd"))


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
    return cache.folder.__wrapped__().parent


@pytest.mark.parametrize("name", ["mine", "~/mine"])
def test_the_cache_folder_means_the_same_in_every_process(name, home, monkeypatch):
    monkeypatch.setenv("HOME", str(home))
    monkeypatch.setenv("NTD_CACHE_DIR", name)
    assert cache_root() == home / "mine"


def test_a_spare_cache_folder_is_kept_unless_others_can_write_to_it(home):
    spare = cache_root()
    assert (spare.parent, cache_root()) == (home / "tmp", spare)
    spare.chmod(0o777)
    assert cache_root() != spare


def test_two_first_runs_compile_once_and_a_damaged_cache_mends_itself(home):
    """The suite itself starts by compiling from nothing. To save time, this cache lacks only one module's kernels."""
    folder = cache.folder.__wrapped__()
    for module in cache.compiled_modules().keys() - {"core.compiled.flow"}:
        if (compiled := cache.folder_for(module)).exists():
            shutil.copytree(compiled, folder / compiled.name)
    for name in ("core", "scenarios"):
        (home / name).mkdir()
        (home / name / "__init__.py").write_text("raise SystemExit('the working folder was imported')")

    def start(*arguments):
        command, environment = [NTD, "solve", "thesis-rc", *arguments], os.environ | {"NUMBA_DEBUG_CACHE": "1"}
        pipes = {"stdout": subprocess.PIPE, "stderr": subprocess.STDOUT, "text": True}
        return subprocess.Popen([*command, "--csv"], env=environment | {"PYTHONUNBUFFERED": "1"}, **pipes)

    def kernels_compiled_by(process):
        """Not counting the child that compiles for all."""
        said = process.communicate()[0]
        assert (process.returncode, ",optimal,18,0.8748," in said, "data loaded from" in said) == (0, True, True), said
        return said.count("data saved to")

    assert [kernels_compiled_by(each) for each in [start(), start("thesis-cr", "--jobs", "2")]] == [0, 0]
    [damaged] = (home / "tmp").rglob("flow.flow-*.nbc")
    damaged.write_bytes(b"")  # As a power cut may leave it.
    assert kernels_compiled_by(start()) == 1
    assert damaged.stat().st_size
