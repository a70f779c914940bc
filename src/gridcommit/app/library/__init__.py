"""The Python API. `gridcommit` itself exports what is public."""
