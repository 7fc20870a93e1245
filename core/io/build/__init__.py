"""From what a file says to a network: sites, candidates, and the models of cost and failure."""
