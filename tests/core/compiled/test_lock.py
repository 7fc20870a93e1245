import threading
import time

import pytest
from filelock import FileLock

from core.compiled import cache, lock

NAME = "core.kernel"


@pytest.fixture
def folder(tmp_path, monkeypatch):
    """A cache in which somebody else holds the lock on the kernel."""
    monkeypatch.setenv("NTD_CACHE_DIR", str(tmp_path))
    (tmp_path / "kernels").mkdir()
    with FileLock(tmp_path / "kernels" / f"{NAME}.lock"):
        yield tmp_path / "kernels"


def test_a_compilation_with_a_heartbeat_is_awaited_beyond_the_patience(folder, monkeypatch):
    monkeypatch.setattr(lock, "_BEAT_SECONDS", 0.01)
    monkeypatch.setattr(lock, "_PATIENCE_SECONDS", 0.7)

    def compile_slowly():
        with lock.heartbeat(NAME, [folder]):
            time.sleep(1.5)
            cache.write(NAME, b"code", [folder])

    (other := threading.Thread(target=compile_slowly)).start()
    with lock.lock_on(NAME):
        assert cache.read(NAME) == b"code"
    other.join()
    assert not list(folder.glob("*.beat"))


def test_a_heartbeat_that_has_stopped_is_not_awaited(folder, monkeypatch):
    monkeypatch.setattr(lock, "_PATIENCE_SECONDS", 0.01)
    (folder / f"{NAME}.beat").touch()
    with lock.lock_on(NAME):
        assert cache.read(NAME) is None
