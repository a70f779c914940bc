"""What clients send and receive, in hours and MW. Light to import: no numpy."""
