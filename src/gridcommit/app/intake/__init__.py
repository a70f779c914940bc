"""From what a client sent to a valid job, or to errors that name the cause. Light to import."""
