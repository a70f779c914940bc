"""Other tools' files as native problems, one folder for each tool."""
