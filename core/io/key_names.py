"""The keys of a scenario and the fields of its parts, as a report names them."""

_NAMES = {
    "max_cost": "budget",
    "max_upfront": "one-off limit",
    "upfront": "one-off",
    "budgets": "yearly budgets",
    "min_reliability": "availability floor",
    "min_bandwidth": "bandwidth floor",
    "min_throughput": "throughput floor",
    "max_delay": "delay limit",
    "max_hops": "hop limit",
    "max_downtime": "downtime limit",
    "max_evaluations": "work limit",
    "survive": "failures to survive",
    "downtime_cost": "an hour of downtime",
    "cuts_per_1000km": "cuts a year per 1000 km",
    "repair_hours": "time to repair",
    "dp_version": "DP version",
    "monthly_cost": "monthly rent",
    "yearly_cost": "yearly rent",
    "outage_rate": "outages a year",
    "mtbf": "MTBF",
    "mttr": "MTTR",
}


def in_words(key: str) -> str:
    return _NAMES.get(key) or key.replace("_", " ")
