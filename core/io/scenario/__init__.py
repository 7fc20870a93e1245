"""The scenario file: finding, checking, loading and saving it."""
