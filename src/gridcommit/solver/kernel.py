"""How loops that cannot be arrays are compiled, and spread over threads."""

import hashlib
import re
from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any, TypeVar, cast

import numba
import numpy as np
from numpy.typing import DTypeLike, NDArray

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Status = NDArray[np.int8]  # OFF, ON or FREE
Records = Any  # a structured array, or one row of it; kernels read its fields as attributes

OFF, ON, FREE = 0, 1, -1

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")


def _fingerprint() -> str:
    sources = (path.read_bytes() for path in sorted(Path(__file__).parent.rglob("*.py")))
    return hashlib.sha256(
        b"".join(text for text in sources if re.search(rb"@kernel|@inlined|= record\(", text))
    ).hexdigest()


_FINGERPRINT = _fingerprint()[:8]


def kernel(function: Function) -> Function:
    """Compile a loop. It releases the GIL and allocates nothing: its caller hands it every array."""
    return _compile(function, inline=False)


def inlined(function: Function) -> Function:
    """A kernel that is called for each period, where passing it a dozen arrays would cost more than its work."""
    return _compile(function, inline=True)


def _compile(function: Function, inline: bool) -> Function:
    # numba notices a change to a kernel's own file only, not to a kernel that it calls.
    function.__qualname__ += f"_{_FINGERPRINT}"
    # Without its runtime, numba does not count references to the arrays in each call.
    options: dict[str, Any] = {"nogil": True, "cache": True, "error_model": "numpy", "_nrt": False}
    return cast(Function, numba.njit(function, forceinline=inline, **options))


def record(floats: str = "", ints: str = "") -> np.dtype[np.void]:
    """The type of a row whose fields have these space-separated names."""
    return np.dtype([(name, "f8") for name in floats.split()] + [(name, "i8") for name in ints.split()], align=True)


def work_space(shape: int | tuple[int, ...], dtype: DTypeLike = np.float64) -> Any:
    """Zeros that share no cache line with another array, which a second thread may be writing to."""
    size, margin = int(np.prod(shape)), -(-128 // np.dtype(dtype).itemsize)
    return np.zeros(size + 2 * margin, dtype)[margin : margin + size].reshape(shape)


class Threads:
    """Runs work that releases the GIL on a fixed number of threads, the caller's among them."""

    def __init__(self, count: int) -> None:
        self.count = count
        self._pool = ThreadPoolExecutor(max(1, count - 1), thread_name_prefix="gridcommit-kernel")

    def map(self, work: Callable[[Item], Result], items: Iterable[Item]) -> list[Result]:
        """`work` on each of at most `count` items, side by side."""
        first, *rest = items
        futures = [self._pool.submit(work, item) for item in rest]
        return [work(first), *(future.result() for future in futures)]

    def close(self) -> None:
        self._pool.shutdown()
