"""The cheapest connection of a few terminals."""
