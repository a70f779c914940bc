"""The tables and every query: the state machine of a job."""
