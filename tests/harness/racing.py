import threading
from concurrent.futures import ThreadPoolExecutor


def race(*calls):
    """Make the calls at the same moment. Gives each one's result, or the exception that it raised."""
    start = threading.Barrier(len(calls))

    def run(call):
        start.wait()
        return call()

    with ThreadPoolExecutor(len(calls)) as threads:
        futures = [threads.submit(run, call) for call in calls]
    return [future.exception() or future.result() for future in futures]
