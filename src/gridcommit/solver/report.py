"""The runs of a job as the answer that a client reads."""

import statistics

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.results import RenewableSchedule, UnitSchedule
from gridcommit.schema.solution import (
    Costs,
    FinalState,
    Periods,
    RunStatistics,
    Schedule,
    Solution,
    Statistics,
    StopReason,
)
from gridcommit.schema.unit import Unit
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.infeasibility.wording import list_periods
from gridcommit.solver.run import Incumbent, Task, relative_gap

_PENALISED = {
    "shortfall_mw": "Demand is not met",
    "surplus_mw": "Output is above demand",
    "reserve_shortfall_mw": "Reserve is short",
}


def report(task: Task, best: Incumbent, bound: float | None, reason: StopReason, runs: list[RunStatistics]) -> Solution:
    costs = [run.cost for run in runs if run.cost is not None]
    summary = Statistics(
        best=min(costs), average=statistics.mean(costs), worst=max(costs), std_dev=statistics.pstdev(costs), runs=runs
    )
    return Solution(
        schedule=_schedule(task, best, bound, reason), statistics=summary, warnings=_warnings(task, best, runs)
    )


def _schedule(task: Task, best: Incumbent, bound: float | None, reason: StopReason) -> Schedule:
    problem, system, (dispatch, audit) = task.problem, task.system, best
    prices = dispatch_forward(system, dispatch.on)[0].prices if dispatch.prices is None else dispatch.prices
    assert prices is not None
    energy_price, reserve_price = (prices / system.hours + 0.0).tolist()
    rows = zip(
        problem.units, *(table.tolist() for table in (audit.unit_costs, dispatch.on, dispatch.output, audit.reserve))
    )
    return Schedule(
        total_cost=audit.total_cost,
        costs=Costs(**audit.costs),
        lower_bound=bound,
        gap=relative_gap(audit.total_cost, bound),
        stop_reason=reason,
        units=[
            UnitSchedule.model_construct(
                name=unit.name, fuel=unit.fuel, tags=unit.tags, cost=cost, on=on, output_mw=mw, reserve_mw=spare
            )
            for unit, cost, on, mw, spare in rows
        ],
        renewables=[
            RenewableSchedule(name=plant.name, fuel=plant.fuel, tags=plant.tags, output_mw=mw)
            for plant, mw in zip(problem.renewables, system.renewables.share(dispatch.pooled).tolist())
        ],
        periods=Periods(
            demand_mw=problem.total_demand(),
            reserve_required_mw=problem.reserve_required(),
            reserve_mw=audit.reserve.sum(0).tolist(),
            energy_price=energy_price,
            reserve_price=reserve_price,
            **{key: mw.tolist() for key, mw in audit.missed.items()},
        ),
        final_state=[
            _final_state(problem, unit, on, mw, hours)
            for unit, on, mw, hours in zip(problem.units, dispatch.on, dispatch.output[:, -1], audit.final_hours)
        ],
    )


def _final_state(problem: Problem, unit: Unit, on: np.ndarray, mw: float, hours: float) -> FinalState:
    if unit.initial_hours is None and not on.any():
        tiers = [tier.after_hours for tier in unit.startup_costs or ()]
        period = problem.period_minutes / 60
        cold = max(max(period, unit.min_down_hours) + unit.cold_start_hours, *tiers, 0)
        hours = (np.ceil(cold / period) + 1 + len(on)) * period
    hours = min(hours, MAX_HOURS)
    mw = min(max(mw, unit.min_mw), unit.max_mw) if on[-1] else 0.0
    return FinalState(name=unit.name, initial_hours=hours if on[-1] else -hours, initial_mw=mw)


def _warnings(task: Task, best: Incumbent, runs: list[RunStatistics]) -> list[str]:
    warnings = [
        f"{_PENALISED[key]} in {list_periods(np.flatnonzero(mw).tolist())}, by up to {mw.max():,.6g} MW; "
        "the penalty is in the cost."
        for key, mw in best.audit.missed.items()
        if mw.any()
    ]
    if best.dispatch.quality == "feasible":
        warnings.append("There was no time for an exact dispatch: the schedule is valid, but its prices are estimates.")
    if (found := sum(run.cost is not None for run in runs)) < task.options.runs:
        warnings.append(f"Only {found} of the {task.options.runs} runs ended with a schedule.")
    if task.warm_start is not None and (task.warm_start < 0).all():
        warnings.append("The warm start was not used: none of its units has a name in this problem.")
    return warnings
