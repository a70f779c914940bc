"""A job as a client sends it."""

from pydantic import Field

from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.values import Input, Name, Tags


class JobRequest(Input):
    """A problem, and how to solve it."""

    name: Name | None = None
    tags: Tags | None = None
    problem: Problem
    options: Options = Field(default_factory=Options)
