"""Local search for large networks, in which a move is scored by the few cuts that it changes."""
