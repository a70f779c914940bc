"""The units table."""
