"""Sweeps: every combination of some keys' values, for each of some scenarios, with a file that survives a kill."""
