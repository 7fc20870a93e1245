"""First designs, found in moments at any size."""
