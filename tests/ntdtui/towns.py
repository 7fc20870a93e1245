"""A hub H and two towns, with figures that can be worked out by hand.

Today H - A - B is a line, so A is cut off with probability 0.1 and B with 1 - 0.9 x 0.8 = 0.28. The link `ring` joins
B to H. With it, A is cut off with 0.1 x (1 - 0.8 x 0.5) = 0.06, and B with 0.5 x 0.28 = 0.14.
"""

TOWNS = """\
[problem]
objective = "max-reliability"
max_cost = 5

[network]
nodes = [{ name = "H" }, { name = "[/A]", weight = 3 }, { name = "=B" }]
links = [
  { id = "ha", from = "H", to = "[/A]", cost = 0, reliability = 0.9, delay = 1, bandwidth = 8, existing = true },
  { id = "ab", from = "[/A]", to = "=B", cost = 0, reliability = 0.8, delay = 2, bandwidth = 8, existing = true },
  { id = "ring", from = "=B", to = "H", cost = 5, reliability = 0.5, delay = 4, bandwidth = 2 },
]
"""
A, B = "[/A]", "=B"
