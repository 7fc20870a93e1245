"""The command lines that were run under the release, in a copy of `inputs/`."""

_EXAMPLES = (
    "solve bridge.toml",
    "solve upgrade.toml",
    "solve bridge.toml --method dp",
    "solve bridge.toml --max-cost 3",
    "solve missing.toml",
    "pareto bridge.toml",
    "evaluate bridge.toml --links 1,4",
    "evaluate bridge.toml --evaluator mc",
    "analyze upgrade.toml",
    "analyze missing.toml",
    "compare bridge.toml --method dp,exact --order oc2 --evaluator exact",
    "sweep bridge.toml missing.toml --vary max_cost=3,18",
    "reproduce twenty-cr2",
    "reproduce twenty-cr2 --claims",
    "list bridge.toml",
)
# Their exit codes and the shapes of their output are held.
COMMANDS = (
    *(f"{line} {style}" for line in _EXAMPLES for style in ("--json", "--csv")),
    "solve bridge.toml --no-such-flag",
    "validate bridge.toml",
    "validate missing.toml",
    "--version",
)

# Each writes the file that it is listed under.
FILES = {
    "new.toml": "new",
    "imported.toml": "import links.csv -o",
    **{f"network.{suffix}": "import upgrade.toml -o" for suffix in ("toml", "json", "csv", "graphml")},
    **{f"design.{suffix}": "solve upgrade.toml -o" for suffix in ("toml", "json", "csv", "graphml", "dot", "svg")},
    "front.csv": "pareto bridge.toml -o",
}
READABLE = [name for name in FILES if name not in ("design.json", "design.dot", "design.svg", "front.csv")]

# Each has its file cut off in the middle of a line, as a kill would leave it.
_SWEEPS = {
    "budgets": "sweep bridge.toml upgrade.toml --vary max_cost=3,1200 --vary repair_hours=4,8 --seed 2",
    "fronts": "sweep bridge.toml --vary terminals=A+D,all --vary link_reliability=0.9,none --objective CR/B",
}
SWEEPS = {f"{name}.{suffix}": line for name, line in _SWEEPS.items() for suffix in ("csv", "jsonl")}
