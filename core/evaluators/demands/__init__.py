"""The reliability of many demands at once."""
