"""What a solve gives, wherever it ran."""
