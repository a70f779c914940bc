"""Unpacking in a process of its own. The libraries for HDF5 and XLSX are compiled, and a damaged file can make them
crash, loop or ask for any amount of memory."""

import os
import pickle
import subprocess
import sys
from contextlib import suppress
from importlib import import_module
from pathlib import Path

from gridcommit.app.intake.errors import InputError
from gridcommit.app.readers.pypsa.containers.tables import Tables, refuse

TITLES = {"netcdf": "netCDF file", "workbook": "workbook"}
LEAST_CPU_SECONDS, BYTES_PER_SECOND = 5, 10**6
LEAST_MEMORY, MEMORY_PER_BYTE = 2**29, 24  # a value of 8 bytes becomes an object in a list, and is then pickled


def read_tables_apart(container: str, content: bytes, most_bytes: int) -> Tables:
    seconds = LEAST_CPU_SECONDS + min(10 * len(content), most_bytes) // BYTES_PER_SECOND
    command = [sys.executable, "-P", "-m", __name__, container, str(most_bytes), str(seconds)]
    search = os.pathsep.join(filter(None, [str(Path(__file__).parents[5]), os.environ.get("PYTHONPATH")]))
    environment = os.environ | {"PYTHONPATH": search, "OPENBLAS_NUM_THREADS": "1"}
    with suppress(subprocess.SubprocessError):
        done = subprocess.run(
            command, input=content, capture_output=True, env=environment, timeout=30 * seconds, check=True
        )
        answer: Tables | InputError = pickle.loads(done.stdout)
        if isinstance(answer, InputError):
            raise answer
        return answer
    refuse(f"The {TITLES[container]} is damaged or cut short. Export the network from PyPSA again.")


def _serve(container: str, most_bytes: int, seconds: int) -> None:
    try:
        read_tables = import_module(f"{__package__}.{container}").read_tables
    except ImportError as error:
        refuse(f"A {TITLES[container]} cannot be read here: {error}.")
    _confine(LEAST_MEMORY + MEMORY_PER_BYTE * most_bytes, seconds)
    pickle.dump(read_tables(sys.stdin.buffer.read(), most_bytes), sys.stdout.buffer)


def _confine(memory: int, seconds: int) -> None:
    with suppress(ImportError):  # Windows has no such limits, and relies on the timeout.
        import resource

        for kind, most in ((resource.RLIMIT_CORE, 0), (resource.RLIMIT_CPU, seconds), (resource.RLIMIT_AS, memory)):
            with suppress(ValueError, OSError, OverflowError):  # A lower limit is already set.
                resource.setrlimit(kind, (most, most))


if __name__ == "__main__":
    try:
        _serve(sys.argv[1], int(sys.argv[2]), int(sys.argv[3]))
    except InputError as refusal:
        pickle.dump(refusal, sys.stdout.buffer)
