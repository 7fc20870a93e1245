"""The scenario that `ntd new` writes. It solves as it is."""

STARTER = """\
# A scenario for ntd. Solve it with `ntd solve FILE`, or explore it with `ntd tui FILE`.
name = "Metro ring"

[problem]
# min-cost, max-reliability or max-bandwidth give one design.
# cost-reliability, cost-bandwidth or bandwidth-reliability give every best trade-off.
objective = "min-cost"
min_reliability = 0.9999      # Any limit goes with any objective.
# max_cost = 30
# min_bandwidth = 10          # Bandwidth needs exactly two terminals.
# terminals = ["A", "D"]      # The sites that must stay connected; all if left out.
# terminal_failures = "excuse"  # A terminal that is down counts only if it splits the others.
# require = [1]               # Links by id, which is their position unless they have their own.
# forbid = [7]

# Design for traffic, with hubs that serve the other sites, or with demands:
# hubs = ["A"]
# demands = [{ from = "A", to = "D", traffic = 4 }, { from = "B", to = "E", min_reliability = 0.99999 }]
# demands_file = "traffic.csv"  # Or take them from a list or a matrix.
# measure = "traffic"         # Reliability is the mean by traffic; with "worst", the worst demand's.
# max_delay = 5               # In ms. Links then need a delay or a length.
# max_hops = 3
# min_throughput = 1          # All the traffic must fit the links' bandwidth at once.
# survive = 1                 # It stays connected and within these limits after any one failure.

[solver]
method = "auto"               # auto, dp, search or exact
time_limit = 10               # seconds

[network]
# Each link that could be built. Reliability is the share of the time that it works.
# One marked `existing = true` is in every design and costs nothing.
# Of links with the same `choice = "name"`, a design has at most one.
links = [
  { from = "A", to = "B", cost = 5, reliability = 0.999, bandwidth = 10 },
  { from = "B", to = "C", cost = 4, reliability = 0.999, bandwidth = 10 },
  { from = "C", to = "D", cost = 6, reliability = 0.998, bandwidth = 10 },
  { from = "D", to = "E", cost = 3.5, reliability = 0.9995, bandwidth = 40 },
  { from = "E", to = "A", cost = 7, reliability = 0.997, bandwidth = 40 },
  { from = "A", to = "C", cost = 8, reliability = 0.997, bandwidth = 10 },
  { from = "B", to = "E", cost = 6.5, reliability = 0.998, bandwidth = 10 },
]

# Sites never fail and links fail independently, unless you say otherwise:
# site_reliability = 0.99999
# nodes = [{ name = "C", reliability = 0.9999, cost = 2, weight = 300 }]
# risks = [{ name = "bridge", reliability = 0.99995, links = [2, 6] }]

# Or take the links from a spreadsheet or a graph file, and plan an upgrade:
# file = "links.csv"
# existing = true             # Its links are built.
# candidates = 3              # Offer links from each site to its 3 nearest,
# nodes_file = "sites.csv"    # by their latitude and longitude.
"""
