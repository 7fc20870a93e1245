"""The dynamic programs of Elshqeirat's thesis: one table, with a small rule for each problem."""
