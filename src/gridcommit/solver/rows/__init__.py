"""The rows that couple plants, a file for each kind. Each row has a price."""
