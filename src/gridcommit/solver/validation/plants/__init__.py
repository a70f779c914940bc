"""The rules of each kind of plant."""
