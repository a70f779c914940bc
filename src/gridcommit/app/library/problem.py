"""A problem as Python holds it."""

from collections.abc import Iterator, Mapping
from dataclasses import replace
from functools import cached_property
from os import PathLike
from pathlib import Path
from typing import TYPE_CHECKING, Any, Self

from gridcommit.app.intake.limits import LOCAL_LIMITS
from gridcommit.app.intake.submission import Submission, validate_job
from gridcommit.app.library.errors import InputError, announce, refusals
from gridcommit.app.library.results.outcome import PROBLEM_SUFFIXES, check_suffix, describe, render_problem
from gridcommit.app.library.values import plain
from gridcommit.app.studies.changes import NAMED_LISTS, changed
from gridcommit.app.studies.deriving import after, rebuilt
from gridcommit.app.studies.holding import released

if TYPE_CHECKING:
    import pandas as pd

    from gridcommit.app.library.results.result import Result


class Problem(Mapping[str, Any]):
    """A valid problem, with the keys of a job's `problem`. It never changes: what is read from it is a copy.

    A series may be a list, an array or a pandas series, and a list of named things may be a frame.
    """

    def __init__(self, *, name: str | None = None, **keys: Any) -> None:
        with refusals():
            self._submission = validate_job({"name": name, "problem": plain(keys)}, LOCAL_LIMITS)
        announce(self.warnings)

    @classmethod
    def _of(cls, submission: Submission) -> Self:
        problem = cls.__new__(cls)
        problem._submission = submission
        return problem

    @property
    def name(self) -> str | None:
        return self._submission.job.name

    @property
    def periods(self) -> int:
        return self._submission.job.problem.periods

    @property
    def warnings(self) -> list[str]:
        """Guesses and defaults that matter."""
        return list(self._submission.warnings)

    def change(self, *, name: str | None = None, **changes: Any) -> Self:
        """A what-if. A key replaces, None resets, and lists merge by name, where `"remove": True` drops one."""
        job = self._submission.job.model_copy(update={"name": name} if name else {})
        with refusals():
            keys = changed(self._keys, plain(changes))
            return self._next(rebuilt(replace(self._submission, job=job), keys, LOCAL_LIMITS))

    def after(self, earlier: "Result") -> Self:
        """The next horizon: units and stores begin as they ended in `earlier`, and `start_time` runs on."""
        with refusals():
            free = rebuilt(Submission(self._submission.job, []), released(self._keys), LOCAL_LIMITS)
            return self._next(after(free, earlier._outcome.problem, earlier._outcome.schedule, LOCAL_LIMITS))

    def frame(self, kind: str) -> "pd.DataFrame":
        """One of the lists, such as `units`, with a row for each name and a column for each key that was given."""
        import pandas as pd

        if kind not in NAMED_LISTS:
            raise InputError([f"{kind!r} is not a list of a problem. They are: {', '.join(NAMED_LISTS)}."])
        return pd.DataFrame(self.get(kind) or {"name": []}).set_index("name")

    def save(self, path: str | PathLike[str]) -> None:
        """Write it as `.json`, or as a workbook with `.xlsx`."""
        suffix = check_suffix(Path(path), PROBLEM_SUFFIXES)
        Path(path).write_bytes(render_problem(self._submission.job.problem, suffix))

    def _next(self, submission: Submission) -> Self:
        announce(warning for warning in submission.warnings if warning not in self._submission.warnings)
        return self._of(submission)

    @cached_property
    def _keys(self) -> dict[str, Any]:
        return self._submission.job.problem.as_given()

    def __getitem__(self, key: str) -> Any:
        return plain(self._keys[key])

    def __iter__(self) -> Iterator[str]:
        return iter(self._keys)

    def __len__(self) -> int:
        return len(self._keys)

    def __repr__(self) -> str:
        return f"<Problem {describe(self.name, self._submission.job.problem)}>"
