"""Cells to columns: a table's header and rows, its periods, and what each column is called."""
