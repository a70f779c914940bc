"""Claim a job, solve it in a child process, record the outcome, and sweep up after workers that were lost."""
