"""MATPOWER cases, as its DC optimal power flow treats them."""
