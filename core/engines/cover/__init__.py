"""A local search for the cheapest design that meets the limits on service."""
