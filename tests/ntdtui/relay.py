"""A scenario with a failing site, a priced one, a risk and a choice, small enough to work out by hand.

A and B are the terminals, and A is up 0.9 of the time. With A up they are connected with probability:

| Design | Cost | Probability |
| --- | --- | --- |
| old | 0 | 0.8 x 0.95 (the duct) = 0.76 |
| new | 10 | 0.99 |
| old, in, out | 3 + 3 + 5 (X) = 11 | 1 - 0.24 x (1 - 0.5 x 0.9 x 0.9) = 0.8572 |
| new, in, out | 21 | 1 - 0.01 x 0.595 = 0.99405 |

So the reliability is 0.9 times that if A counts, and 0.1 more if it is excused.
"""

RELAY = """\
[problem]
terminals = ["A", "B"]
max_cost = 21

[network]
nodes = [
  { name = "A", x = 0, y = 0, reliability = 0.9 },
  { name = "B", x = 4, y = 0 },
  { name = "X", x = 2, y = 2, reliability = 0.5, cost = 5 },
]
links = [
  { id = "old", from = "A", to = "B", reliability = 0.8, existing = true, choice = "[/way]" },
  { id = "new", from = "A", to = "B", cost = 10, reliability = 0.99, choice = "[/way]" },
  { id = "in", from = "A", to = "X", cost = 3, reliability = 0.9 },
  { id = "out", from = "X", to = "B", cost = 3, reliability = 0.9 },
]
risks = [{ name = "[/duct]", reliability = 0.95, links = ["old"] }]
"""
