import random
from fractions import Fraction

import pytest

from core import InputError
from core.studies.sweep.variation import MOST_RUNS, parse_variation, spelled


@pytest.mark.parametrize(
    ("text", "values"),
    [
        ("max_cost=10:30:5", (10, 15, 20, 25, 30)),
        ("max-cost = 10 : 29 : 10 , 7 , none", (10, 20, 7, None)),
        ("max_cost=0.1:0.3:0.1", (0.1, 0.2, 0.3)),
        ("max_cost=30:10:-10", (30, 20, 10)),
        ("max_cost=1e3:2e3:5e2", (1000, 1500, 2000)),
        ("max_cost=5:5:1,5.0", (5,)),
        ("max_cost=1.100:1.300:0.1", (1.1, 1.2, 1.3)),
        ("min_reliability=99.7%:99.9%:0.1%,0.9999", (0.997, 0.998, 0.999, 0.9999)),
        ("seed=9007199254740993:9007199254740994:1", (2**53 + 1, 2**53 + 2)),
        ("order=1:2:1,reliability,OC1", ("oc1", "oc2", "oc3")),
        ("objective=R/C,min-cost", ("max-reliability", "min-cost")),
        ("candidates=1:2:1,all", (1, 2, "all")),
        ("existing=yes,no", (True, False)),
        ("forbid=1:2:1,3+4,none", (("1",), ("2",), ("3", "4"), None)),
        ('terminals="Washington, DC"+"A+B",all', (("Washington, DC", "A+B"), ())),
        (r"offers=C:\a.csv,b.csv", (r"C:\a.csv", "b.csv")),
    ],
)
def test_values(text, values):
    variation = parse_variation(text)
    assert variation.values == values
    assert [variation.key.parse(spelled(variation.key, value)) for value in values] == list(values)


def test_ranges_are_those_of_fractions():
    rng = random.Random(0)
    for _ in range(100):
        start, step, steps, places = rng.randrange(10**6), rng.randrange(1, 999), rng.randrange(30), rng.randrange(7)
        stop = start + steps * step + rng.choice([0, step - 1])
        text = ":".join(f"{number}e-{places}" for number in (start, stop, step))
        expected = tuple(float(Fraction(start + i * step, 10**places)) for i in range(steps + 1))
        assert parse_variation(f"max_cost={text}").values == expected


@pytest.mark.parametrize(
    ("text", "said"),
    [
        ("max_cost", "write KEY="),
        ("max_cost=", "write KEY="),
        ("max_cost=,", "empty"),
        ("max_cots=1", "did you mean 'max_cost'"),
        ("max_cost=10:30", "as in 10:30:1"),
        ("max_cost=10..30", "not a range"),
        ("max_cost=10-30", "not a range"),
        ("max_cost=0,5:1,5:0,5", "a start, a stop and a step"),
        ("max_cost=1:2:0", "step is 0"),
        ("max_cost=30:10:5", "lead away"),
        ("max_upfront=-1:1:1", "0 or more"),
        ("max_cost=1,nan", "must be a number"),
        ("max_cost=0:1e999:1e-999", f"more than {MOST_RUNS:,}"),
        ("max_cost=1,000,2,000", "thousands"),
        ("min_reliability=90%:99%:1", "all three"),
        ("min_reliability=0.9:1.1:0.1", "from 0 to 1"),
        ("seed=1:2:0.5", "whole number"),
        ("patience=0:2:1", "from 1 to"),
        ("method=dp,fast", "'fast' is unknown"),
        ('terminals="A+B', "not closed"),
    ],
)
def test_faults_name_the_flag_and_the_cause(text, said):
    with pytest.raises(InputError) as error:
        parse_variation(text)
    assert str(error.value).startswith(f"--vary {text}: ")
    assert said in str(error.value)
