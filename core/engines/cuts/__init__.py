"""Branch and cut: the loss of a design is bounded by the chances of its likeliest cuts, in a linear program."""
