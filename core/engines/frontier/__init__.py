"""An exact DP for narrow networks, which decides the links as the frontier moves."""
