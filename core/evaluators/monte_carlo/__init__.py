"""Estimated reliability, for networks that are too wide for the frontier algorithm."""
