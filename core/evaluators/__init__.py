"""The reliability and the bandwidth of a set of links."""
