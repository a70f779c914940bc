"""The runs of a job as the answer that a client reads."""

import statistics
from collections.abc import Sequence
from typing import Any, TypeVar, cast

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.results import BidSchedule, LinkSchedule, RenewableSchedule, StoreSchedule, UnitSchedule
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
from gridcommit.schema.values import MAX_HOURS, Answer
from gridcommit.solver.answer.network import bus_prices, bus_schedules, line_schedules, mean_price
from gridcommit.solver.answer.rules import constraint_schedules, reserve_schedules
from gridcommit.solver.answer.warnings import warnings_on
from gridcommit.solver.bounds import relative_gap
from gridcommit.solver.data.arrays import padded
from gridcommit.solver.dispatch.forward import dispatch_forward
from gridcommit.solver.kernel import Floats
from gridcommit.solver.prices.advice import reserve_price
from gridcommit.solver.prices.ascent import merit_prices
from gridcommit.solver.rows.multipliers import name_prices
from gridcommit.solver.run import Dispatch, Incumbent, Run

Part = TypeVar("Part", bound=Answer)


def report(run: Run, best: Incumbent, bound: float | None, reason: StopReason, runs: list[RunStatistics]) -> Solution:
    costs = [run.cost for run in runs if run.cost is not None]
    summary = Statistics(
        best=min(costs), average=statistics.mean(costs), worst=max(costs), std_dev=statistics.pstdev(costs), runs=runs
    )
    return Solution(
        schedule=_schedule(run, best, bound, reason), statistics=summary, warnings=warnings_on(run.task, best, runs)
    )


def _schedule(run: Run, best: Incumbent, bound: float | None, reason: StopReason) -> Schedule:
    problem, system, (dispatch, audit) = run.task.problem, run.system, best
    operation, prices = system.plants.operation(dispatch.on, dispatch.values), _prices(run, dispatch)
    by_bus = bus_prices(run, prices)
    units = {"cost": audit.unit_costs, "on": dispatch.on, "output_mw": dispatch.output, "reserve_mw": audit.reserve}
    stores = {"charge_mw": operation.charge, "discharge_mw": operation.discharge, "spill_mw": operation.spill}
    return Schedule(
        total_cost=audit.total_cost,
        costs=Costs(**audit.costs),
        lower_bound=bound,
        gap=relative_gap(audit.total_cost, bound),
        stop_reason=reason,
        units=_parts(UnitSchedule, problem.units, **units),
        renewables=_parts(RenewableSchedule, problem.renewables, output_mw=operation.renewable),
        storage=_parts(StoreSchedule, problem.storage, level_mwh=operation.level, **stores),
        bids=_parts(BidSchedule, problem.bids, served_mw=operation.served),
        links=_parts(LinkSchedule, problem.links, flow_mw=operation.link_flow),
        reserves=reserve_schedules(run, operation, audit, prices),
        constraints=constraint_schedules(run, audit, prices),
        buses=bus_schedules(run, operation, by_bus),
        lines=line_schedules(run, audit, prices),
        periods=Periods(
            demand_mw=system.plate.demand.tolist(),
            reserve_required_mw=system.plate.reserve.tolist(),
            reserve_mw=audit.reserve.sum(0).tolist(),
            energy_price=mean_price(run, by_bus).tolist(),
            reserve_price=(np.maximum(reserve_price(run, prices), 0) / system.hours).tolist(),
            **{key: mw.tolist() for key, mw in audit.missed.items()},
        ),
        final_state=[
            _final_state(problem, unit, on, mw, hours)
            for unit, on, mw, hours in zip(problem.units, dispatch.on, dispatch.output[:, -1], audit.final_hours)
        ],
        multipliers={} if run.prices is None else name_prices(problem, run.coupling, run.prices),
    )


def _prices(run: Run, dispatch: Dispatch) -> Floats:
    """Those of the dispatch or, if there was no time for them, the best estimate at hand."""
    prices = dispatch.prices
    if prices is None:
        prices = dispatch_forward(run.system, dispatch.on).prices if run.system.plain else run.prices
    return padded(merit_prices(run) if prices is None else prices, len(run.coupling.rows))


def _parts(kind: type[Part], parts: Sequence[Any], **tables: np.ndarray) -> list[Part]:
    labels = [key for key in ("name", "fuel", "tags") if key in kind.model_fields]
    return [
        cast(Part, kind.model_construct(**{key: getattr(part, key) for key in labels}, **dict(zip(tables, rows))))
        for part, *rows in zip(parts, *(table.tolist() for table in tables.values()))
    ]


def _final_state(problem: Problem, unit: Unit, on: np.ndarray, mw: float, hours: float) -> FinalState:
    if unit.initial_hours is None and not on.any():
        tiers = [tier.after_hours for tier in unit.startup_costs or ()]
        period = problem.period_minutes / 60
        cold = max(max(period, unit.min_down_hours) + unit.cold_start_hours, *tiers, 0)
        hours = (np.ceil(cold / period) + 1 + len(on)) * period
    hours = min(hours, MAX_HOURS)
    mw = min(max(mw, unit.min_mw), unit.max_mw) if on[-1] else 0.0
    return FinalState(name=unit.name, initial_hours=hours if on[-1] else -hours, initial_mw=mw)
