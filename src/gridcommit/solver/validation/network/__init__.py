"""The DC power flow and the limits of lines. Only this needs scipy, so it is imported only for a network."""
