"""PyPSA networks, as `Network.optimize()` of PyPSA 1.4 treats them."""
