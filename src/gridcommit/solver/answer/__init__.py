"""The best run of a job, as the answer that a client reads."""
