"""What is asked of a design. Each criterion is one figure with its limit; `registry.py` lists them."""
