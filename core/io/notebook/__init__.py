"""The library in a notebook: rows for pandas, and the summaries, tables and pictures of the public types."""
