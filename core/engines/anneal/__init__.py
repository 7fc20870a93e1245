"""Local search by simulated annealing."""
