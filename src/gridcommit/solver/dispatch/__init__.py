"""Outputs and marginal prices for a given commitment."""
