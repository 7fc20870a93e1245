"""Exact reliability: reduce the graph, split it into blocks, order each, and run the frontier algorithm.

Its kernels give the chance that independent links connect the terminals. `any_loss.py` says when that is the answer.
"""
