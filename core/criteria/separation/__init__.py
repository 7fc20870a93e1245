"""Finding covers that a design misses, also a fractional one. `separators.py` says which kinds a problem has."""
