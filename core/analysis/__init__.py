"""What is read from a finished design or front: weak points, cuts, importance and the knee."""
