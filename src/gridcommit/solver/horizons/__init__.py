"""Horizons that are too fine or too long to be searched in one piece."""
