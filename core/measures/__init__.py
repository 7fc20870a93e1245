"""The figures of a set of links: reliability, bandwidth and importance."""
