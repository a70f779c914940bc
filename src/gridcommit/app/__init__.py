"""The ways in: HTTP routes, file formats, the web page, the command and the one-machine launcher."""
