"""Unit commitment: which power plants to run, when and how hard, at the least cost.

The names in `__all__` are the Python API, which docs/python.md describes. Every subpackage is internal.
"""

from importlib import import_module
from typing import TYPE_CHECKING

if TYPE_CHECKING:
    from gridcommit.app.library.errors import Error, InputError, ServiceError, SolveError
    from gridcommit.app.library.files import example, read
    from gridcommit.app.library.local import Verdict, check, solve
    from gridcommit.app.library.problem import Problem
    from gridcommit.app.library.remote.client import Client
    from gridcommit.app.library.results.comparison import Comparison
    from gridcommit.app.library.results.result import Result
    from gridcommit.schema.job import Job
    from gridcommit.schema.solution import Progress

__all__ = [
    "Client",
    "Comparison",
    "Error",
    "InputError",
    "Job",
    "Problem",
    "Progress",
    "Result",
    "ServiceError",
    "SolveError",
    "Verdict",
    "check",
    "example",
    "read",
    "solve",
]

# Each is imported when it is first used, so that `import gridcommit`, and with it every command, starts at once.
_MODULES = {
    "app.library.errors": ("Error", "InputError", "ServiceError", "SolveError"),
    "app.library.files": ("example", "read"),
    "app.library.local": ("Verdict", "check", "solve"),
    "app.library.problem": ("Problem",),
    "app.library.remote.client": ("Client",),
    "app.library.results.comparison": ("Comparison",),
    "app.library.results.result": ("Result",),
    "schema.job": ("Job",),
    "schema.solution": ("Progress",),
}

if not TYPE_CHECKING:  # A type checker that saw this would accept any misspelt name.

    def __getattr__(name: str) -> object:
        for module, names in _MODULES.items():
            if name in names:
                return getattr(import_module(f"gridcommit.{module}"), name)
        raise AttributeError(f"module 'gridcommit' has no attribute {name!r}")


def __dir__() -> list[str]:
    return __all__
