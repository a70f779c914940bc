"""Workbooks: the values that their sheets show."""
