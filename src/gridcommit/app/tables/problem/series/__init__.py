"""Series that belong to one plant, line or other part."""
