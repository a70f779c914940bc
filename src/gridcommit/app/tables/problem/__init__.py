"""Columns to a problem."""
