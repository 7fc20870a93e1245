"""The JSON that ntd writes."""
