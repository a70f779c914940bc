"""A digest of all that a kernel's machine code depends on: its body, what it calls and reads, and the compiler."""

import hashlib
import sys
from collections.abc import Iterator
from types import CodeType, FunctionType, ModuleType

import llvmlite
import numba
import numpy as np
from numba.core import types
from numba.core.dispatcher import Dispatcher

COMPILER = (
    sys.implementation.cache_tag,
    numba.__version__,
    llvmlite.__version__,
    np.__version__.partition(".")[0],
    numba.config.OPT,
    numba.config.BOUNDSCHECK,
)


def fingerprint(*parts: object) -> str:
    return hashlib.sha256(repr(_described((COMPILER, parts), set())).encode()).hexdigest()[:24]


def _described(value: object, seen: set[FunctionType]) -> object:
    """Plain data, with no path, line number or address in it."""
    match value:
        case Dispatcher():
            return value.targetoptions, _described(value.py_func, seen)
        case FunctionType() if value not in seen:
            seen.add(value)
            held = [cell.cell_contents for cell in value.__closure__ or ()]
            read = list(_read_from(value.__globals__, _names(value.__code__)))
            return _described((value.__module__, value.__name__, value.__code__, value.__defaults__, held, read), seen)
        case FunctionType():
            return value.__module__, value.__name__
        case CodeType():
            body = value.co_code, value.co_exceptiontable, value.co_names, value.co_varnames, value.co_consts
            return _described(body, seen)
        case types.BaseNamedTuple():
            return _described((value.instance_class, value.types), seen)
        case types.BaseTuple():
            return _described(value.types, seen)
        case type():
            return (
                value.__module__,
                value.__name__,
                getattr(value, "_fields", ()),
                getattr(value, "_field_defaults", ()),
            )
        case tuple() | list():
            return getattr(value, "_fields", ()), [_described(item, seen) for item in value]
        case np.ndarray():
            return value.dtype, value.shape, value.tobytes()
    return value


def _names(code: CodeType) -> list[str]:
    inner = (name for constant in code.co_consts if isinstance(constant, CodeType) for name in _names(constant))
    return [*code.co_names, *inner]


def _read_from(scope: dict[str, object], names: list[str]) -> Iterator[tuple[str, object]]:
    """What these names stand for in a module, and in those of the project's modules that it reaches by a dot."""
    for name in names:
        value = scope.get(name)
        if isinstance(value, ModuleType):
            yield name, value.__name__
            if value.__name__.partition(".")[0] == str(scope["__name__"]).partition(".")[0]:
                yield from _read_from(vars(value), [other for other in names if other != name])
        elif name in scope:
            yield name, value
