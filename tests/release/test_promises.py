import pytest

from tests.release.promises import breaches

OLD = {"parameters": ["a", "b=1", "keyword c=2"], "columns": ["x", "y"], "links": [{"id": "text"}]}


@pytest.mark.parametrize(
    "change",
    [
        {"more": 1},
        {"parameters": ["a", "b=1", "d=None", "keyword e=0", "keyword c=2"]},
        {"columns": ["x", "y", "z"]},
        {"links": [{"id": "text", "delay": "null"}]},
    ],
)
def test_an_addition_is_allowed(change):
    assert breaches(OLD, OLD | change) == []


@pytest.mark.parametrize(
    "change",
    [
        {"parameters": ["a", "d=None", "b=1", "keyword c=2"]},
        {"parameters": ["a", "b=5", "keyword c=2"]},
        {"parameters": ["a", "b=1"]},
        {"parameters": ["a", "b=1", "keyword c=2", "keyword required"]},
        {"columns": ["x", "z", "y"]},
        {"columns": ["x"]},
        {"links": [{"id": "number"}]},
        {"links": [{}]},
        {"links": [{"id": "text"}, {"id": "text"}]},
    ],
)
def test_a_change_or_a_removal_is_a_breach(change):
    assert len(breaches(OLD, OLD | change)) == 1
