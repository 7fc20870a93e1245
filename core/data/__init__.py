"""The frozen public types. Nothing here loads NumPy or numba."""
