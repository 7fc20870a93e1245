import pytest

from core.compiled.build import compile_all
from core.studies.executors import processes


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """No test should meet the one-time compilation, or its announcement, by chance."""
    compile_all()


@pytest.fixture(scope="session")
def _two_processes():
    with processes.Processes(2) as executor:
        yield executor


@pytest.fixture
def warm_jobs(_two_processes, monkeypatch):
    """Two jobs are the same two processes in every test that asks, since each takes seconds to load the solver."""
    monkeypatch.setattr(_two_processes, "close", lambda: None)
    monkeypatch.setattr(processes, "Processes", {2: _two_processes}.__getitem__)
