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
    "search": "Local search: good designs, no proof",
    "exact": "Branch and bound: a proof, given time",
}
ORDERS = {
    "default": "The DP's best order for this objective",
    **{order: f"Trees or paths by {name}" for order, name in ORDER_NAMES.items()},
    "random": "Trees or paths in random order",
    "lexicographic": "Trees or paths by their links' numbers",
    "all": "Every order in turn, keeping the best",
}
TERMINALS = "The sites that must stay connected"
TIME_LIMIT = "How long to look for a design and a proof"
