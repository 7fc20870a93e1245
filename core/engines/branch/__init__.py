"""Branch and bound over the links."""
