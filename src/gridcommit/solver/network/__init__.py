"""Shift factors of the DC power flow, intact and after the loss of a line."""
