"""The traffic that is lost when as much as fits is routed in every state of failure."""
