"""What the text of one cell says: a number, a unit of measure, a time or a header."""
