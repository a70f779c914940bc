"""What the Python API raises, and where its warnings go."""

import logging
from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from gridcommit.app.intake import errors as intake
from gridcommit.schema.solution import Failure

log = logging.getLogger("gridcommit")


class Error(Exception):
    """Any error of gridcommit's."""

    details: list[str]
    """What went wrong, a sentence or two for each fault."""

    def __str__(self) -> str:
        return "\n".join(self.details)


class InputError(Error, ValueError):
    """A file, a problem or an option was refused."""

    def __init__(self, details: Sequence[str]) -> None:
        super().__init__(details)
        self.details = list(details)


class SolveError(Error):
    """A solve ended without a schedule."""

    code: str
    """`infeasible`, `no_schedule_found`, `out_of_memory` or `solver_error`."""
    periods: list[int]
    """Those at fault, if known."""

    def __init__(self, failure: Failure) -> None:
        super().__init__(failure)
        more = (text for cause in failure.causes for text in (cause.detail, cause.remedy))
        self.details = [failure.detail, *(text for text in more if text not in failure.detail)]
        self.code, self.periods = failure.code, failure.periods


class ServiceError(Error):
    """A service did not answer, or refused a request for some reason other than its input."""

    status: int | None
    """Of its last HTTP answer, if there was one."""

    def __init__(self, details: Sequence[str], status: int | None = None) -> None:
        super().__init__(details, status)
        self.details, self.status = list(details), status


@contextmanager
def refusals() -> Iterator[None]:
    """Turns the readers' refusals into the public error."""
    try:
        yield
    except intake.InputError as error:
        raise InputError([fault.detail for fault in error.errors]) from None


def announce(warnings: Iterable[str]) -> None:
    for warning in warnings:
        log.warning(warning)
