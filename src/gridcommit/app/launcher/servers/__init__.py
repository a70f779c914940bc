"""The Postgres and the broker that `serve` runs for itself, and where their programs come from."""
