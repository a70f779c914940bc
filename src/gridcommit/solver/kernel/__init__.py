"""How loops that cannot be arrays are compiled, and spread over threads."""

from collections.abc import Callable, Iterable
from concurrent.futures import ThreadPoolExecutor
from typing import Any, TypeVar, cast

import numpy as np
from numpy.typing import DTypeLike, NDArray

from gridcommit.solver.kernel.compiler import Kernel

Floats = NDArray[np.float64]
Ints = NDArray[np.int64]
Flags = NDArray[np.bool_]
Status = NDArray[np.int8]  # OFF, ON or FREE
Records = Any  # a structured array, or one row of it; kernels read its fields as attributes

OFF, ON, FREE = 0, 1, -1

Function = TypeVar("Function", bound=Callable[..., Any])
Item = TypeVar("Item")
Result = TypeVar("Result")


def kernel(function: Function) -> Function:
    """Compile a loop. It releases the GIL and allocates nothing: its caller hands it every array."""
    return cast(Function, Kernel(function, inline=False))


def inlined(function: Function) -> Function:
    """A kernel that is called for each period, where passing it a dozen arrays would cost more than its work."""
    return cast(Function, Kernel(function, inline=True))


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
        """`work` on each of at most `count` items, side by side.

        The caller takes back what no thread has begun, so work that calls this in turn never waits for its own thread.
        """
        first, *rest = items
        futures = [self._pool.submit(work, item) for item in rest]
        return [
            work(first),
            *(work(item) if future.cancel() else future.result() for item, future in zip(rest, futures)),
        ]

    def close(self) -> None:
        self._pool.shutdown()
