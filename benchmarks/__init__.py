"""Every figure in the docs. Run nothing else on the machine meanwhile."""
