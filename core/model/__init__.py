"""A problem as the solver sees it: what is bought, what fails, and the tolerances of every comparison."""
