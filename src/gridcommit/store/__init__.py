"""Postgres holds the truth about every job. Each function here runs on a connection, in its caller's transaction."""
