"""One module for each format that ntd writes. Each returns text, in which a name is never anything but text."""
