import pytest

from tests.core.io.helpers import Files


@pytest.fixture
def files(tmp_path):
    return Files(tmp_path)
