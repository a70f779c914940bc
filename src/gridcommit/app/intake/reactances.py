"""A network whose flows are undefined is refused."""

from gridcommit.app.intake.errors import Fault, InputError, pointer_to, shorten
from gridcommit.schema.cautions import list_names
from gridcommit.schema.problem import Problem


def check_reactances(problem: Problem) -> None:
    lines = problem.lines
    if len({line.reactance > 0 for line in lines}) < 2:
        return
    from gridcommit.solver.validation.network.cancelling import find_cancelling  # Only this needs scipy.

    if (found := find_cancelling(problem)) is None:
        return
    names = list_names([f"'{shorten(lines[line].name)}'" for line in found.lines], kind="line")
    if found.lost is None:
        detail = f"The reactances of {names} cancel, so the flows on them are undefined. Change one, or merge them."
    else:
        lost = f"line '{shorten(lines[found.lost].name)}'"
        detail = (
            f"After the loss of {lost}, the reactances of {names} cancel, so the flows on them are undefined. "
            f"Change one, or leave {lost} out of contingencies."
        )
    negative = min(found.lines, key=lambda line: lines[line].reactance > 0)
    raise InputError([Fault(detail, pointer_to(("problem", "lines", negative, "reactance")))])
