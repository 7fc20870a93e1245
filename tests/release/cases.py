"""The command lines that are run under a release, in a copy of `inputs/`. An earlier one recorded only some."""

_TABLES = "routes.csv --nodes-file sites.csv --risks-file risks.csv --demands-file traffic.csv --measure traffic"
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
    "solve ducts.toml",
    "solve demands.toml --downtimes",
    "solve demands.toml --survive 2",
    "solve hubs.toml",
    f"solve {_TABLES}",
    "pareto ducts.toml",
    "evaluate demands.toml --links 1",
    "evaluate hubs.toml --downtimes --survive 1",
    "analyze ducts.toml",
    "analyze hubs.toml",
    "compare ducts.toml --method dp-delete,exact",
    "sweep demands.toml --vary survive=0,1",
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
    **{f"ducts-network.{suffix}": "import ducts.toml -o" for suffix in ("toml", "json", "csv", "graphml", "geojson")},
    **{f"ducts-design.{suffix}": "solve ducts.toml -o" for suffix in ("toml", "json", "csv", "graphml", "geojson")},
    **{f"demands-design.{suffix}": "solve demands.toml -o" for suffix in ("toml", "json")},
    "hubs-design.toml": "solve hubs.toml -o",
    "tables-design.toml": f"solve {_TABLES} --max-cost 700 -o",
    "analysis.json": "analyze ducts.toml -o",
}
RESULTS = ("design.json", "ducts-design.json", "demands-design.json", "analysis.json")
READABLE = [name for name in FILES if name not in (*RESULTS, "design.dot", "design.svg", "front.csv")]
READABLE_INPUTS = ("bridge.toml", "links.csv", "upgrade.toml", "ducts.toml", "demands.toml", "hubs.toml", "routes.csv")

# Each has its file cut off in the middle of a line, as a kill would leave it.
_SWEEPS = {
    "budgets": "sweep bridge.toml upgrade.toml --vary max_cost=3,1200 --vary repair_hours=4,8 --seed 2",
    "fronts": "sweep bridge.toml --vary terminals=A+D,all --vary link_reliability=0.9,none --objective CR/B",
    "hazards": "sweep ducts.toml --vary terminal_failures=count,excuse --vary site_reliability=0.99,0.9999",
    "services": "sweep demands.toml --vary survive=0,1 --vary max_delay=2,4 --vary min_throughput=1 --max-hops 4",
    "hubs": "sweep hubs.toml --vary hubs=Wien,Wien+Linz --vary measure=connected,traffic,worst",
}
SWEEPS = {f"{name}.{suffix}": line for name, line in _SWEEPS.items() for suffix in ("csv", "jsonl")}
