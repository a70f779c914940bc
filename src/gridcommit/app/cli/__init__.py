"""The `gridcommit` command."""
