import pytest

from core import evaluate
from tests.support import grid


@pytest.fixture(scope="session", autouse=True)
def compiled_kernels():
    """No test should meet the one-time compilation, or its announcement, by chance."""
    evaluate(grid(2, 2))
