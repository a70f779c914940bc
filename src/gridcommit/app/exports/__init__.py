"""A schedule as a file to take away."""
