"""The three ways in which PyPSA saves a network, each read to the same tables."""
