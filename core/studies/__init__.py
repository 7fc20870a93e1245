"""Many runs at once: sweeps, comparisons, and the executors that carry them out."""
