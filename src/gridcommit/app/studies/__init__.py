"""Jobs from jobs: a changed problem, the next horizon, and the difference between two schedules."""
