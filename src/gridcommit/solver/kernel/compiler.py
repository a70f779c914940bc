"""numba's compiler, with a cache that knows a kernel by its content.

numba's own cache goes by a file's path, misses a change to a kernel in another file, and must be writable to be read.
"""

import pickle
from collections.abc import Callable
from typing import Any

from numba.core import compiler, serialize, sigutils, types
from numba.core.compiler_lock import global_compiler_lock
from numba.core.registry import CPUDispatcher

from gridcommit.solver.kernel import cache
from gridcommit.solver.kernel.fingerprint import fingerprint

# Without its runtime, numba does not count references to the arrays in each call.
OPTIONS = {"nopython": True, "nogil": True, "error_model": "numpy", "_nrt": False, "no_cfunc_wrapper": True}


class Cached(CPUDispatcher):  # type: ignore[misc]
    def __init__(self, function: Callable[..., Any], **options: bool) -> None:
        super().__init__(function, targetoptions=OPTIONS | options)

    def compile(self, signature: Any) -> Any:
        arguments = tuple(sigutils.normalize_signature(signature)[0])
        with global_compiler_lock:
            if arguments not in self.overloads:
                self._load_or_compile(arguments)
            return self.overloads[arguments].entry_point

    def _load_or_compile(self, arguments: tuple[types.Type, ...]) -> None:
        self.targetctx.refresh()
        digest = fingerprint(self.py_func, arguments, self.targetoptions, self.targetctx.codegen().magic_tuple())
        name = f"{self.py_func.__name__}_{digest}"
        if not self._load(name):
            with cache.turn_to_compile(name):
                if not self._load(name):
                    # Symbols are named after this. Those that different processes made must not clash when loaded.
                    self.py_func.__qualname__ = name
                    super().compile(arguments)
                    result = self.overloads[arguments]
                    if not result.library.has_dynamic_globals:  # Addresses hold only in this process.
                        cache.write(name, serialize.dumps(result._reduce()))

    def _load(self, name: str) -> bool:
        if (code := cache.read(name)) is None:
            return False
        result = compiler.CompileResult._rebuild(self.targetctx, *pickle.loads(code))
        self.targetctx.insert_user_function(result.entry_point, result.fndesc, [result.library])
        self.add_overload(result)
        return True


class Kernel(Cached):
    """Other kernels call a twin that has no entry from Python, which takes longer to compile than most loops do."""

    def __init__(self, function: Callable[..., Any], inline: bool) -> None:
        super().__init__(function, forceinline=inline)
        self._twin = Cached(function, forceinline=inline, no_cpython_wrapper=True)

    @property
    def _numba_type_(self) -> types.Dispatcher:
        return types.Dispatcher(self._twin)
