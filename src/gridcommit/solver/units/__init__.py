"""A thermal unit by itself: its legal plans, and the best of them at given prices."""
