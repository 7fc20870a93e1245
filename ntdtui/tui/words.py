"""What the choices mean, for someone who has not read the thesis."""

from core.frontend.scenarios import ORDER_NAMES

OBJECTIVES = {
    "max-reliability": "The most reliable design within the limits",
    "min-cost": "The cheapest design within the limits",
    "max-bandwidth": "The most bandwidth between two terminals",
    "cost-reliability": "Every best trade of cost for reliability",
    "cost-bandwidth": "Every best trade of cost for bandwidth",
    "bandwidth-reliability": "Trades of bandwidth against reliability",
}
METHODS = {
    "auto": "The DP, then search, then proof",
    "dp": "The thesis's table: quick, proves nothing",
    "dp-delete": "A table that deletes links: proves nothing",
    "search": "Local search: good designs, no proof",
    "exact": "Branch and bound: a proof, given time",
}
ORDERS = {
    "default": "The DP's best order for this objective",
    **{order: f"The DP's rows by {name}" for order, name in ORDER_NAMES.items()},
    "random": "The DP's rows in random order",
    "lexicographic": "The DP's rows by their links' numbers",
    "all": "Every order in turn, keeping the best",
}
TERMINALS = "The sites that must stay connected"
HUBS = "Each terminal must reach one of these"
MEASURES = {
    "connected": "Down while any terminal is cut off",
    "traffic": "The mean customer's downtime",
    "worst": "The downtime of the worst demand",
}
SERVICE = {
    "max_delay": "The slowest demand's delay",
    "max_hops": "The most links that a demand crosses",
    "min_throughput": "How many times the traffic fits",
    "survive": "Any so many parts may fail at once",
}
TERMINAL_FAILURES = {
    "count": "A terminal that is down is a failure",
    "excuse": "Only terminals that are up must connect",
}
TIME_LIMIT = "How long to look for a design and a proof"
