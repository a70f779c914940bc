"""The problem as arrays. This is where hours become periods: costs are per period from here on."""
