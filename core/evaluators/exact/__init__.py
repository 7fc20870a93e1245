"""Exact reliability: reduce the graph, split it into blocks, order each, and run the frontier algorithm."""
