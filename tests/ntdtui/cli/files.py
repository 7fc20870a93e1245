"""Scenarios for the commands' tests."""

# Fig. 2.1 of the thesis. Its best design is links 1, 2, 4 and 5, with reliability 0.8748.
BRIDGE = """
name = "Bridge"
[problem]
max_cost = 18
[network]
links = [
  { from = "A", to = "B", cost = 5, reliability = 0.9, bandwidth = 8 },
  { from = "A", to = "C", cost = 3, reliability = 0.6, bandwidth = 3 },
  { from = "B", to = "C", cost = 2, reliability = 0.7, bandwidth = 6 },
  { from = "B", to = "D", cost = 4, reliability = 0.9, bandwidth = 5 },
  { from = "C", to = "D", cost = 6, reliability = 0.9, bandwidth = 4 },
]
"""

# A chain of three links that works with probability 0.999^3, and three offers.
CHAIN = """
name = "Chain"
[problem]
max_cost = 900
[network]
links = [
  { from = "Oslo", to = "Malmö", cost = 1, reliability = 0.999, existing = true },
  { from = "Malmö", to = "Berlin", cost = 1, reliability = 0.999, existing = true },
  { from = "Berlin", to = "Wien", cost = 1, reliability = 0.999, existing = true },
  { id = "ring", from = "Oslo", to = "Wien", cost = 850, reliability = 0.998 },
  { id = "north", from = "Oslo", to = "Berlin", cost = 420.5, reliability = 0.998 },
  { id = "south", from = "Malmö", to = "Wien", cost = 510, reliability = 0.998 },
]
"""

ODD_NAMES = r"""
name = "[/x] 東京"
[network]
links = [{ id = "=1+1", from = "[bold]:smile:", to = "red\u001b[31m", cost = 1, reliability = 0.9 }]
"""

# The DP proves nothing, and with this patience it goes on through the grid's 3e13 trees. So no solver can end it
# early. The time limit only keeps a broken test from hanging.
ENDLESS = """
[problem]
max_cost = 48
[solver]
method = "dp"
patience = 1000000000
time_limit = 60
[network]
grid = [6, 6]
default_cost = 1
default_reliability = 0.9
"""

FILES = {
    "bridge.toml": BRIDGE,
    "chain.toml": CHAIN,
    "odd.toml": ODD_NAMES,
    "broken.toml": BRIDGE.replace("max_cost", "max_cots").replace("0.6", "1.6"),
    "costly.toml": BRIDGE.replace("18", "3"),
    "bare.csv": "from,to,km\nA,B,100\nB,C,200\nA,C,250\n",
}
