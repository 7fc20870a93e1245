"""The flags that a planner needs first, which are on the first screen of a command's help."""

_NETWORK = ("--existing", "--candidates", "--offers", "--cost-per-km")
_LIMITS = ("--budget", "--max-downtime", "--survive", "--hubs", "--terminals")
_READING = ("--columns", "--sheet", "--statuses", "--nodes-file")
_PLANNING = (*_LIMITS, *_NETWORK, "--years", "--time-limit", "--output")
_MEASURING = ("--links", "--without", "--survive", "--hubs", "--terminals", *_NETWORK, "--downtimes", "--output")

USUAL_FLAGS = {
    "solve": _PLANNING,
    "pareto": _PLANNING,
    "tui": (*_LIMITS, *_NETWORK, "--years", "--time-limit"),
    "evaluate": _MEASURING,
    "analyze": _MEASURING,
    "sweep": ("--vary", "--budget", "--max-downtime", "--hubs", *_NETWORK, "--time-limit", "--jobs", "--output"),
    "compare": ("--method", "--order", "--evaluator", "--budget", "--time-limit", "--jobs", "--output"),
    "import": (*_NETWORK, *_READING, "--output"),
    "validate": (*_NETWORK, *_READING, "--join-within", "--strict"),
}
