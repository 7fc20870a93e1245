"""One module for each command. Its docstring is its help, and it returns the exit code."""
