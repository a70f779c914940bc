"""gridcommit. Every Python package here is internal: the routes, the command and the settings are the product."""
