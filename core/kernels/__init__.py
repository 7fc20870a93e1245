"""Compiled code: arrays in, arrays out. Importing any module but `cache` loads numba."""
