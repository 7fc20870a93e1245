"""The frontier algorithm with all its states kept, so that passes can run over them in both directions."""
