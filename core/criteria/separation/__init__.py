"""Finding covers that a design misses, also a fractional one. `service.py` says which kinds a problem has."""
