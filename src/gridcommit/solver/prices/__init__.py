"""Lagrangian prices for energy and reserve, and the lower bound that they prove."""
