"""Solving on a service."""
