"""What a user should know of a schedule before relying on it."""

import numpy as np

from gridcommit.schema.cautions import list_names
from gridcommit.schema.solution import RunStatistics
from gridcommit.solver.infeasibility.wording import list_periods
from gridcommit.solver.kernel import Floats
from gridcommit.solver.run import Incumbent
from gridcommit.solver.task import Task

NOISE_MW = 1e-6
_PENALISED = {
    "shortfall_mw": "Demand is not met",
    "surplus_mw": "Output is above demand",
    "reserve_shortfall_mw": "Reserve is short",
}


def warnings_on(task: Task, best: Incumbent, runs: list[RunStatistics]) -> list[str]:
    problem, audit = task.problem, best.audit
    overloaded = [line.name for line, over in zip(problem.lines, audit.overload.max(1) > NOISE_MW) if over]
    missed = {_PENALISED[key]: mw for key, mw in audit.missed.items()}
    if overloaded:
        subject = (
            f"Line {overloaded[0]} is" if len(overloaded) == 1 else f"The {list_names(overloaded, kind='line')} are"
        )
        missed[f"{subject} overloaded"] = audit.overload.max(0)
    missed |= {
        f"Reserve {reserve.name} is short": mw
        for reserve, mw in zip(problem.reserves, audit.product_shortfall)
        if reserve.penalty is not None
    }
    warnings = [_paid(what, mw) for what, mw in missed.items() if mw.max() > NOISE_MW]
    warnings += [
        f"Constraint {rule.name} is missed by up to {amount.max():,.6g}; the penalty is in the cost."
        for rule, amount in zip(problem.constraints, audit.constraint_missed)
        if rule.penalty is not None and amount.max() > NOISE_MW
    ]
    if best.dispatch.quality == "feasible":
        warnings.append("There was no time for an exact dispatch: the schedule is valid, but its prices are estimates.")
    if (found := sum(run.cost is not None for run in runs)) < task.options.runs:
        warnings.append(f"Only {found} of the {task.options.runs} runs ended with a schedule.")
    if task.warm_status is not None and task.warm_status.size and (task.warm_status < 0).all():
        warnings.append("The warm start was not used: none of its units has a name in this problem.")
    return warnings


def _paid(what: str, mw: Floats) -> str:
    periods = list_periods(np.flatnonzero(mw > NOISE_MW).tolist())
    return f"{what} in {periods}, by up to {mw.max():,.6g} MW; the penalty is in the cost."
