"""The plants that need no commitment, a file for each kind.

A kind adds its quantities and its own linear rules to the system, and reads its share of a schedule from them.
Its answer to prices, its columns in a program and its place in the merit order all follow from those.
"""
