"""The problem's rules, applied to a finished schedule.

This shares no code with the search. It reads the problem itself, reasons in hours rather than periods, and works out
the flows and every outage on its own.
"""
