"""What a schedule says of reserve products and constraints."""

import numpy as np

from gridcommit.schema.results import ConstraintSchedule, Holding, ReserveSchedule
from gridcommit.solver.kernel import Floats
from gridcommit.solver.rows.rows import Kind
from gridcommit.solver.run import Run
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.validator import Audit


def reserve_schedules(run: Run, operation: Operation, audit: Audit, prices: Floats) -> list[ReserveSchedule]:
    problem, system = run.task.problem, run.system
    price = run.coupling.rows.of_kind(Kind.PRODUCT, np.maximum(prices, 0), len(problem.reserves), system.periods)
    return [
        ReserveSchedule(
            name=reserve.name,
            tags=reserve.tags,
            shortfall_mw=short.tolist(),
            price=(own / system.hours).tolist(),
            providers=[
                Holding(name=provider.name, held_mw=mw.tolist())
                for provider, mw in zip(problem.providers_of(reserve), held)
                if mw.any()
            ],
        )
        for reserve, short, own, held in zip(problem.reserves, audit.product_shortfall, price, operation.held)
    ]


def constraint_schedules(run: Run, audit: Audit, prices: Floats) -> list[ConstraintSchedule]:
    problem, system, rows = run.task.problem, run.system, run.coupling.rows
    price = rows.of_kind(Kind.CONSTRAINT, prices * rows.table["sign"], len(problem.constraints), system.periods)
    schedules = []
    for rule, value, own in zip(problem.constraints, audit.constraint_values, price):
        by_window = own[:: rule.window_periods(problem.period_minutes)] / (1 if rule.window_hours else system.hours)
        schedules.append(
            ConstraintSchedule(name=rule.name, tags=rule.tags, value=value.tolist(), price=(by_window + 0.0).tolist())
        )
    return schedules
