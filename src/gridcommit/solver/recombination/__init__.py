"""Exact search on HiGHS, in a part of the commitment or in all of it."""
