"""What is read from a finished design or front: weak solutions, cuts, importance and the knee."""
