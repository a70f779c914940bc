"""Claim a job, solve it in a child process, record the outcome, and sweep up lost jobs."""
