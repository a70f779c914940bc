"""How a command ends, for scripts to act on."""

from collections.abc import Callable, Iterator
from contextlib import contextmanager
from enum import IntEnum

import click


class Exit(IntEnum):
    DONE = 0
    INVALID_SCHEDULE = 1
    BAD_INPUT = 2
    INFEASIBLE = 3
    NO_SCHEDULE = 4
    SERVER = 5
    INTERRUPTED = 130


class Stop(click.ClickException):
    """Ends the command with a message on standard error."""

    def __init__(self, code: Exit, *lines: str) -> None:
        super().__init__("\n".join(map(printable, lines)))
        self.exit_code = code  # type: ignore[misc]


@contextmanager
def stopping_on_errors(interrupted: Callable[[], bool] = bool) -> Iterator[None]:
    """Gives each error of the Python API its exit code."""
    from gridcommit.app.library.errors import InputError, ServiceError, SolveError

    try:
        yield
    except InputError as error:
        raise Stop(Exit.BAD_INPUT, *error.details) from None
    except ServiceError as error:
        raise Stop(Exit.SERVER, *error.details) from None
    except SolveError as error:
        first, rest = error.details[0], [f"  {text}" for text in error.details[1:]]
        if error.code == "infeasible":
            raise Stop(Exit.INFEASIBLE, f"The problem is infeasible. {first}", *rest) from None
        raise Stop(Exit.INTERRUPTED if interrupted() else Exit.NO_SCHEDULE, first, *rest) from None


def printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
