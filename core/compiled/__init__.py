"""What all compiled code shares: the decorators, the cache, the stop flag and small graph routines."""
