"""The tables with a row for each store, bid, reserve, constraint, bus, line or link."""
