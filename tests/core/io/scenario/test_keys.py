import subprocess
import sys
from dataclasses import fields

import pytest

from core import InputError, Problem, Settings
from core.io.draft import Options
from core.io.scenario.keys import KEYS, parse_overrides


@pytest.mark.parametrize(("table", "kind"), [("problem", Problem), ("solver", Settings)])
def test_every_field_has_a_key(table, kind):
    flat = {field.name for field in fields(kind)} - {"demands"}
    assert {key.name for key in KEYS.values() if key.table == table} == flat


def test_every_option_has_a_key():
    options = Options.of_keys({name: 7 for name, key in KEYS.items() if key.table == "network"})
    assert options.link_defaults["bandwidth"] == 7
    assert all(value == 7 for name, value in vars(options).items() if not name.endswith("_defaults"))


@pytest.mark.parametrize(
    ("name", "value", "expected"),
    [
        ("max_cost", "5000", 5000),
        ("max_cost", "1e6", 1e6),
        ("max_cost", "1,200.50", 1200.5),
        ("max_cost", "12,5", 12.5),
        ("max_cost", "None", None),
        ("min_reliability", "99.99%", 0.9999),
        ("min_reliability", "99,999 %", 0.99999),
        ("seed", str(2**63 - 1), 2**63 - 1),
        ("samples", "1e4", 10000),
        ("terminals", 'NA, 007,"Washington, DC"', ("NA", "007", "Washington, DC")),
        ("terminals", [1, "B"], ("1", "B")),
        ("terminals", "all", ()),
        ("require", "", ()),
        ("candidates", "ALL", "all"),
        ("candidates", 3.0, 3),
        ("existing", "yes", True),
        ("order", 3, "3"),
    ],
)
def test_values_are_text_or_typed(name, value, expected):
    assert KEYS[name].parse(value) == expected


def test_money_may_be_a_saving_a_rate_or_a_list():
    assert (KEYS["max_cost"].parse("-5k"), KEYS["discount_rate"].parse("8%")) == (-5000, 0.08)
    assert KEYS["budgets"].parse("100k, 0,2.5M") == KEYS["budgets"].parse([1e5, 0, "2.5M"]) == (1e5, 0, 2.5e6)


@pytest.mark.parametrize(
    ("name", "value"),
    [
        *(("max_cost", value) for value in ("5,000", "nan", float("nan"), float("inf"), 10**400, True, "5%", [])),
        ("max_upfront", "-1"),
        *(("budgets", value) for value in ("100,000", "5,-1", "5,,6", {"a": 1}, [True])),
        ("min_reliability", "99.9"),
        ("seed", "1.5"),
        ("candidates", "-1"),
        ("existing", "perhaps"),
        ("decimal", "dot"),
        ("terminals", [1.5]),
    ],
)
def test_bad_values_name_their_key(name, value):
    with pytest.raises(InputError, match=name):
        KEYS[name].parse(value)


def test_overrides_report_every_fault():
    with pytest.raises(InputError) as caught:
        parse_overrides({"max_cots": 1, "seed": "x", "time-limit": 2})
    assert len(caught.value.faults) == 2
    assert "did you mean 'max_cost'" in caught.value.faults[0]


def test_loading_a_scenario_imports_nothing_heavy():
    heavy = {"numpy", "numba", "networkx", "openpyxl", "tomlkit", "charset_normalizer"}
    code = f"import sys, core; core.load('thesis-rc'); print(sorted({heavy} & set(sys.modules)))"
    assert subprocess.run([sys.executable, "-c", code], capture_output=True, text=True).stdout == "[]\n"
