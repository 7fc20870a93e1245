"""Route maps: from drawn lines to links, junctions and shared trenches. It is loaded only for a network with a map."""
