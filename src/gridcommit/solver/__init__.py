"""Problem in, Solution out. Start at `solve.py`."""
