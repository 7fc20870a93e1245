from dataclasses import field, fields, make_dataclass

import pytest

from core import Link, Network, Node, Problem, Settings
from core.studies.sweep.stamp import stamp

LINK = Link("A", "Köln", 1.5, 0.9)
VALUES = [LINK, Node("A", 1, 2), Problem("min-cost", ["A", "B"], require=["1"]), Settings(seed=3)]


def widened(value, default, **given):
    """The value as it would be if its class had one more field, `extra`."""
    kind = type(value)
    wider = make_dataclass(kind.__name__, [("extra", object, default)], bases=(kind,), frozen=True)
    return wider(**{each.name: getattr(value, each.name) for each in fields(value)}, **given)


@pytest.mark.parametrize("value", VALUES, ids=lambda value: type(value).__name__)
@pytest.mark.parametrize("default", [{"default": None}, {"default": "count"}, {"default_factory": tuple}])
def test_a_new_field_counts_only_when_it_is_set(value, default):
    assert stamp(widened(value, field(**default))) == stamp(value)
    stamps = {stamp(widened(value, field(**default), extra=extra)) for extra in (0, 1, ("duct",))}
    assert len(stamps | {stamp(value)}) == 4


def test_a_new_field_of_a_network_has_its_default_in_the_constructor():
    def construct(self, links, extra=()):
        Network.__init__(self, links)
        object.__setattr__(self, "extra", extra)

    extra = [("extra", tuple, field(kw_only=True))]
    wider = make_dataclass(
        "Network", extra, bases=(Network,), namespace={"__init__": construct}, frozen=True, init=False
    )
    assert stamp(wider([LINK])) == stamp(Network([LINK])) != stamp(wider([LINK], ("duct",)))


def test_a_new_field_of_a_link_counts_inside_a_network():
    unset, given = (Network([widened(LINK, field(default=None), extra=extra)]) for extra in (None, 2))
    assert stamp(unset) == stamp(Network([LINK])) != stamp(given)
