"""The ways of finding designs and proving bounds. `methods.py` lists the engines of each method."""
