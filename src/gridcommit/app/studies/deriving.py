"""A job that names earlier jobs, made whole."""

from collections.abc import Sequence
from dataclasses import dataclass

import orjson

from gridcommit.app.intake.errors import Fault, InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import ENVELOPE, Submission, validate_job
from gridcommit.app.intake.wording import show
from gridcommit.app.studies.changes import Json, changed, repointed
from gridcommit.app.studies.following import following, without_history
from gridcommit.app.studies.holding import released
from gridcommit.schema.cautions import problem_warnings
from gridcommit.schema.job import Parents
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Schedule


@dataclass(frozen=True)
class Earlier:
    """What the earlier jobs stored, as JSON text."""

    base_problem: str | None = None
    followed_problem: str | None = None
    followed_schedule: str | None = None

    def base(self) -> Json | None:
        if self.base_problem is None:
            return None
        base: Json = orjson.loads(self.base_problem)
        return base if self.followed_problem is None else released(base)


def enveloped(job: Json) -> Json:
    """The job less its parents, with its problem under `problem` even if that was sent bare."""
    own = {key: value for key, value in job.items() if key not in Parents.model_fields}
    if "problem" in own:
        return own
    problem = {key: value for key, value in own.items() if key not in ENVELOPE}
    return {key: own[key] for key in ENVELOPE if key in own} | {"problem": problem}


def derived(job: Json, earlier: Earlier, limits: Limits) -> Submission:
    """`job` is as `enveloped` gives it. Its problem is whole or, if there is a base, holds changes."""
    given = {} if job["problem"] is None else job["problem"]
    if not isinstance(given, dict):
        raise InputError([Fault(f"problem must be an object, but is {show(given)}.", "/problem")])
    base = earlier.base()
    problem = released(given) if base is None else changed(base, given)
    try:
        if earlier.followed_problem is None or earlier.followed_schedule is None:
            return validate_job(job | {"problem": given if base is None else problem}, limits)
        before = Problem.model_validate_json(earlier.followed_problem)
        schedule = Schedule.model_validate_json(earlier.followed_schedule)
        if base and before.start_time and "start_time" not in given:
            problem = problem | {"start_time": None}  # The base's own is no surprise to be warned of.
        return after(
            validate_job(job | {"problem": without_history(problem, schedule)}, limits), before, schedule, limits
        )
    except InputError as error:
        if base is None:
            raise
        raise InputError([repointed(fault, problem, given) for fault in error.errors], error.status) from None


def after(submission: Submission, before: Problem, schedule: Schedule, limits: Limits) -> Submission:
    """The same job, going on from `schedule`, which solved `before`."""
    problem, warnings = following(submission.job.problem, before, schedule)
    return rebuilt(submission, problem, limits, warnings)


def rebuilt(submission: Submission, problem: Json, limits: Limits, warnings: Sequence[str] = ()) -> Submission:
    """The same job with another problem. What its reader warned of stays, and the rest is judged anew."""
    labels = submission.job.model_dump(mode="json", exclude={"problem"}, exclude_unset=True)
    valid = validate_job(labels | {"problem": problem}, limits)
    return Submission(valid.job, [*reader_warnings(submission), *warnings, *valid.warnings])


def reader_warnings(submission: Submission) -> list[str]:
    of_the_problem = problem_warnings(submission.job.problem)
    return [warning for warning in submission.warnings if warning not in of_the_problem]
