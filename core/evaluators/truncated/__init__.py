"""A guaranteed interval on reliability, from the frontier algorithm with its rarest states dropped."""
