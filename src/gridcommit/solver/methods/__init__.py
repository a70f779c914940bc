"""The three methods. Each takes a `Run` and works on it until a stop rule ends it."""
