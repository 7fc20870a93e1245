from collections import Counter

import pytest

from core import InputError
from core.io.scenario.catalog import bundled
from core.studies.reproduce.claims import judge
from core.studies.reproduce.published import experiments


def test_every_case_of_the_thesis_is_there_once_on_a_bundled_network():
    sizes = Counter()
    for experiment in experiments():
        keys = {(case.network, case.limit, case.deleted, case.link_reliability) for case in experiment.cases}
        assert {case.network for case in experiment.cases} <= {entry.name for entry in bundled()}
        sizes[experiment.part] += len(keys)
    assert sizes == {"twenty": 6 * 20, "benchmarks": 5 * 100, "complete": 75, "grids": 20 + 20 + 24}


def test_the_copied_figures_add_up_to_the_totals_that_the_thesis_states():
    (complete,) = experiments(["complete"])
    assert sum(case.printed < case.optimum for case in complete.cases) == 30
    assert sum(case.printed > case.optimum for case in complete.cases) == 14
    missed = {each.problem: sum(bool(case.items) for case in each.cases) for each in experiments(["benchmarks"])}
    assert missed == {"rc": 100 - 85, "rc2": 100 - 92, "cr2": 100 - 91, "crb": 100 - 92, "cbr": 100 - 89}


def test_the_printed_result_is_the_best_orders():
    first = {experiment.problem: experiment.cases[0].printed for experiment in experiments(["twenty"])}
    assert first == {"rc": 0.7603, "rc2": 0.912, "cr": 17, "cr2": 17, "crb": 0.912 / 18, "cbr": 6 / 18}


def test_no_claim_is_confirmed_without_data():
    for experiment in experiments():
        assert not any(found.confirmed for _, found in judge(experiment, ()))


def test_names_choose_parts_or_experiments_in_the_thesis_order():
    assert [each.name for each in experiments(["Complete", "twenty-cr2"])] == ["twenty-cr2", "complete-cr"]
    with pytest.raises(InputError, match="did you mean 'grids'"):
        experiments(["grid"])
