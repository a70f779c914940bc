"""The demand table."""
