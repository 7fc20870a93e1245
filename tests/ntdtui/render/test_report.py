import random

import pytest

import core
from core import Problem, Scenario, Settings
from core.report.judging import verdicts
from tests.ntdtui.render.printing import printed, report_of
from tests.support import PLAIN_OBJECTIVES, random_network, random_terminals


@pytest.mark.parametrize("seed", range(40))
def test_reports_of_awkward_networks_fit_and_agree_with_the_solver_on_limits(seed):
    rng = random.Random(seed)
    network = random_network(rng)
    terminals = random_terminals(rng, network)
    given = core.evaluate(network, [link.id for link in network.links if rng.random() < 0.8], terminals)
    # Limits that sit exactly on a design's figures are the hardest to judge.
    limits = {"max_cost": given.cost, "min_reliability": given.reliability, "min_bandwidth": given.bandwidth}
    objectives = [each for each in PLAIN_OBJECTIVES if len(terminals) == 2 or "bandwidth" not in each.axes]
    problem = Problem(rng.choice(objectives), terminals, **{k: v for k, v in limits.items() if rng.random() < 0.6})
    scenario = Scenario(name="random", network=network, problem=problem)
    result = core.solve(network, problem, Settings(threads=1))

    for design in filter(None, [result.design, *result.front]):
        assert all(verdicts(scenario, design).values())
    reports = (
        report_of(result, scenario),
        report_of(given, scenario, met=verdicts(scenario, given)),
        report_of(core.analyze(network, terminals), scenario),
    )
    for report in reports:
        assert max(map(len, printed(report, encoding="ascii").splitlines())) <= 80
