"""The records of a result, an evaluation and an error."""

import math

from core.analysis.knee import knee
from core.analysis.sla import chance_of_missing, mean_hours
from core.data.demand import Service
from core.data.failures import constant_factor_note
from core.data.parts import Link
from core.data.problem import measure_of
from core.data.quantities import complement
from core.data.result import CONFIDENCE, Design, DpSummary, Result
from core.data.scenario import Scenario
from core.io.numbers import compact
from core.io.records.sensitivity import sensitivity_record
from core.io.records.text import FORMAT, Record
from core.io.scenario.keys import LIMIT_KEYS


def result_record(scenario: Scenario, result: Result) -> Record:
    """The record of a solve. `pick` is the index of `design` in `front`."""
    bend = knee(result)
    return {
        "format": FORMAT,
        "scenario": scenario.name,
        "objective": str(result.objective),
        "method": result.method,
        "status": str(result.status),
        "network": _size(scenario),
        "design": result.design and design_record(result.design, scenario),
        "front": [design_record(design, scenario) for design in result.front],
        "pick": next((index for index, design in enumerate(result.front) if design == result.design), None),
        "knee": bend and design_record(bend, scenario),
        "phases": [design_record(design, scenario) for design in result.phases] or None,
        "bound": _amount(result.bound),
        "gap": result.gap if result.gap is not None and math.isfinite(result.gap) else None,
        "seconds": round(result.seconds, 6),
        "reason": result.reason,
        "before": result.before and figures_record(result.before, _network_floor(scenario)),
        "dp": result.dp and _dp_record(result.dp),
        "evaluations": int(result.evaluations),
        "interrupted": result.interrupted,
        "notes": list(dict.fromkeys((*scenario.notes, *result.notes))),
        **_reading(scenario),
        **({"sensitivity": sensitivity_record(result.sensitivity)} if result.sensitivity else {}),
    }


def evaluation_record(scenario: Scenario, design: Design, seconds: float) -> Record:
    note = constant_factor_note(scenario.network, scenario.problem)
    return {
        "format": FORMAT,
        "scenario": scenario.name,
        "network": _size(scenario),
        "design": design_record(design, scenario),
        "seconds": round(seconds, 6),
        "notes": [*scenario.notes, *([note] if note else [])],
        **_reading(scenario),
    }


def error_record(name: str, error: Exception | str) -> Record:
    """The record of a scenario that failed.

    It has the keys that a script reads from every line, so that one bad file does not break the loop.
    """
    return {
        "format": FORMAT,
        "scenario": name,
        "objective": None,
        "method": None,
        "status": "error",
        "error": str(error),
        "network": None,
        "design": None,
        "front": [],
        "bound": None,
        "gap": None,
        "seconds": 0.0,
        "notes": [],
    }


def _reading(scenario: Scenario) -> Record:
    return {
        "assumptions": list(scenario.assumptions),
        "currency": scenario.currency or None,
        "problem": _problem_record(scenario),
    }


def _problem_record(scenario: Scenario) -> Record:
    """What the figures mean and are held to. The demands are only counted, since the design lists them."""
    problem = scenario.problem
    counts_years = scenario.network.has_rents or problem.downtime_cost is not None
    return {
        "terminals": list(problem.terminals),
        "terminal_failures": problem.terminal_failures,
        "hubs": list(problem.hubs),
        "demands": len(problem.demands),
        "measure": problem.measure,
        **{name: _amount(getattr(problem, name)) for name in LIMIT_KEYS},
        "years": problem.horizon if counts_years else None,
        "discount_rate": _amount(problem.discount_rate) if counts_years else None,
        "traffic_factor": _amount(problem.traffic_factor),
        "max_upfront": _amount(problem.max_upfront),
        "downtime_cost": _amount(problem.downtime_cost),
        "budgets": [_amount(budget) for budget in problem.budgets] or None,
    }


def design_record(design: Design, scenario: Scenario | None = None) -> Record:
    links = [_link_record(link, scenario) for link in design.links]
    built = {link.choice: link.id for link in (scenario.network.links if scenario else ()) if link.existing}
    for link, record in zip(design.links, links, strict=True):
        if link.choice is not None and link.choice in built and not link.existing:
            record["replaces"] = built[link.choice]
    sites = None if design.sites is None else list(design.sites)
    return figures_record(design, _network_floor(scenario)) | {"links": links, "sites": sites}


def _network_floor(scenario: Scenario | None) -> float | None:
    """A mean of many demands has no one series of outages, and so no chance of missing its floor."""
    return None if scenario is None or measure_of(scenario.problem).uses_demands else scenario.problem.min_reliability


def risks_and_choice(link: Link) -> Record:
    """Each is there only for a link that has it."""
    record: Record = {"risks": list(link.risks), "choice": link.choice}
    return {key: value for key, value in record.items() if value}


def _link_record(link: Link, scenario: Scenario | None = None) -> Record:
    """`cost_estimated` and `details` are there only for a link that has them."""
    record: Record = {"id": link.id, "from": link.source, "to": link.target, "existing": link.existing}
    record |= risks_and_choice(link)
    if link.has_estimated_price:
        record["cost_estimated"] = True
    if scenario and link.id in scenario.details:
        record["details"] = dict(scenario.details[link.id])
    return record


def figures_record(design: Design, floor: float | None = None) -> Record:
    """A design without its links. `floor` is the SLA of the network as a whole."""
    record: Record = {
        "cost": _amount(design.cost),
        "reliability": float(design.reliability),
        "unreliability": float(design.unreliability),
        "downtime_seconds": float(design.downtime),
        "bandwidth": _amount(design.bandwidth),
        "evaluation": design.evaluation,
        "delay": _amount(design.delay),
        "hops": design.hops,
        "throughput": _amount(design.throughput),
        "upfront": _amount(design.upfront),
        "total_cost": _amount(design.total_cost),
        "outages_a_year": None,
        **outages_record(design, floor),
    }
    if any(link.has_estimated_price for link in design.links):
        record["cost_estimated"] = True
    if design.demands:
        record["demands"] = [service_record(service) for service in design.demands]
    if design.interval is None:
        return record
    least, most = map(float, design.interval)
    ranges = {"reliability": [complement(most), complement(least)], "unreliability": [least, most]}
    return record | {"interval": {"confidence": 1.0 if design.guaranteed else CONFIDENCE, **ranges}}


def service_record(service: Service) -> Record:
    """`to` is null for any hub. `interval` is the least and greatest unreliability of an estimate."""
    floor = {"min_reliability": service.min_reliability, "meets_floor": service.meets_floor}
    return {
        "from": service.source,
        "to": service.target,
        "traffic": _amount(service.traffic),
        "unreliability": float(service.unreliability),
        "downtime_seconds": float(service.downtime),
        "interval": service.interval and [float(end) for end in service.interval],
        **(floor if service.min_reliability else {}),
        **outages_record(service, service.min_reliability),
    }


def outages_record(of: Design | Service, floor: float | None) -> Record:
    """Nothing without a rate. The chance that a year misses the floor is an estimate."""
    if (rate := of.outages_a_year) is None:
        return {}
    record: Record = {"outages_a_year": rate, "outage_hours": mean_hours(of.unreliability, rate)}
    return record | ({"estimated_miss_chance": chance_of_missing(floor, of.unreliability, rate)} if floor else {})


def _dp_record(dp: DpSummary) -> Record:
    design = dp.design and figures_record(dp.design)
    return {"design": design, "order": dp.order, "items": dp.items, "item_kind": dp.item_kind, "finished": dp.finished}


def _size(scenario: Scenario) -> Record:
    return {"nodes": len(scenario.network.nodes), "links": len(scenario.network.links)}


def _amount(value: float | None) -> int | float | None:
    return compact(value) if value is not None and math.isfinite(value) else None
