"""Tests wait for conditions, never for a length of time."""

import time

import httpx

PATIENCE = 90


def eventually(condition, seconds=PATIENCE):
    """The first truthy result of `condition`. An API that is restarting counts as not yet."""
    deadline = time.monotonic() + seconds
    while True:
        try:
            if result := condition():
                return result
        except httpx.TransportError as error:
            result = error
        assert time.monotonic() < deadline, f"still {result!r} after {seconds} s"
        time.sleep(0.03)
