"""What a unit costs to run and to start."""
