import json
import math
from dataclasses import replace

import pytest

from core import InputError, load, solve
from core.io.records.results import error_record, evaluation_record, result_record
from core.io.records.text import json_line


def solved(name, **overrides):
    scenario = load(name, overrides)
    return scenario, solve(scenario.network, scenario.problem, scenario.settings)


def test_a_result_has_the_promised_keys():
    record = json.loads(json_line(result_record(*solved("thesis-cr"))))
    promised = {"format": 1, "scenario": "thesis-cr", "objective": "min-cost", "method": "auto", "status": "optimal"}
    promised |= {"network": {"nodes": 4, "links": 5}, "front": [], "bound": 17, "gap": 0.0, "notes": []}
    assert {key: record[key] for key in promised} == promised
    design = record["design"]
    assert (design["cost"], design["bandwidth"], design["evaluation"]) == (17, None, "exact")
    assert (design["reliability"], design["unreliability"]) == pytest.approx((0.8424, 0.1576))
    assert design["links"][0] == {"id": "1", "from": "1", "to": "2", "existing": False}


def test_a_front_says_where_its_pick_is():
    record = result_record(*solved("thesis-crb"))
    assert record["front"][record["pick"]] == record["design"] and record["design"]["cost"] == 16


def test_an_infeasible_result_has_a_reason_and_no_infinity():
    scenario, result = solved("thesis-rc", max_cost=1)
    record = json.loads(json_line(result_record(scenario, replace(result, bound=math.inf, gap=math.nan))))
    assert (record["status"], record["design"], record["bound"], record["gap"]) == ("infeasible", None, None, None)
    assert record["reason"]


def test_an_estimate_has_its_interval():
    scenario, result = solved("thesis-rc")
    design = evaluation_record(scenario, replace(result.design, interval=(0.1, 0.15)), 0)["design"]
    assert design["evaluation"] == "estimate"
    assert design["interval"] == {"confidence": 0.99, "reliability": [0.85, 0.9], "unreliability": [0.1, 0.15]}


def test_an_error_is_one_line_of_ascii():
    line = json_line(error_record("Köln\x1b", InputError("one", "two")))
    assert line.isascii() and line.isprintable() and json.loads(line)["error"] == "one\ntwo"
