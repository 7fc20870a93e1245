"""The letter that leads to each control, with the key that it sets and its name in the command palette."""

CONTROLS = {
    "b": ("max_cost", "Set the budget"),
    "r": ("min_reliability", "Set the reliability floor"),
    "w": ("min_bandwidth", "Set the bandwidth floor"),
    "o": ("objective", "Choose the objective"),
    "t": ("terminals", "Choose the terminals"),
    "H": ("hubs", "Choose the hubs"),
    "A": ("measure", "Choose the measure of availability"),
    "L": ("max_delay", "Set the limit on delay"),
    "P": ("max_hops", "Set the limit on hops"),
    "F": ("min_throughput", "Set the throughput floor"),
    "K": ("survive", "Set the failures to survive"),
    "E": ("years", "Set the years for which rents count"),
    "I": ("max_upfront", "Set the limit on one-off prices"),
    "W": ("downtime_cost", "Set what an hour of downtime is worth"),
    "U": ("site_reliability", "Set the reliability of sites"),
    "C": ("site_cost", "Set the cost of sites"),
    "D": ("terminal_failures", "Count or excuse terminals that are down"),
    "M": ("method", "Choose the method"),
    "O": ("order", "Choose the DP's order"),
    "T": ("time_limit", "Set the time limit"),
}
LETTERS = {key: letter for letter, (key, _) in CONTROLS.items()}
