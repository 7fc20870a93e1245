"""A plan year by year, in which each design holds the purchases of the one before."""
