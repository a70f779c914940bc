"""How a command ends, for scripts to act on."""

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


def printable(text: str) -> str:
    """A name from a file must not be able to steer the terminal."""
    return "".join(sign if sign.isprintable() else " " for sign in text)
