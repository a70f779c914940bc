"""The BRKGA: one loop, two decoders, one repair."""
