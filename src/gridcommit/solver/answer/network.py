"""What a schedule says of buses and lines."""

import numpy as np

from gridcommit.schema.results import BusSchedule, LineSchedule
from gridcommit.solver.kernel import Floats
from gridcommit.solver.rows.rows import Kind
from gridcommit.solver.run import Run
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.validator import Audit

NOISE = 1e-6


def bus_prices(run: Run, prices: Floats) -> Floats:
    """(buses, periods), per MWh. One more MWh of demand may be shed itself, or take the place of some surplus."""
    system, rows = run.system, run.coupling.rows
    price, demand = rows.bus_prices(prices), system.bus_demand
    price += rows.of_kind(Kind.SURPLUS, prices, *demand.shape) * (demand < 0)
    return np.asarray(np.where(demand >= 0, np.minimum(price, system.plate.penalties[0]), price) / system.hours + 0.0)


def mean_price(run: Run, by_bus: Floats) -> Floats:
    weight = np.maximum(run.system.bus_demand, 0)
    weight[:, ~weight.any(0)] = 1
    return by_bus[0] if len(by_bus) == 1 else np.asarray((weight * by_bus).sum(0) / weight.sum(0))


def bus_schedules(run: Run, operation: Operation, by_bus: Floats) -> list[BusSchedule]:
    return [
        BusSchedule.model_construct(
            name=bus.name, tags=bus.tags, price=price, shortfall_mw=_if_any(short), surplus_mw=_if_any(over)
        )
        for bus, price, short, over in zip(
            run.task.problem.buses, by_bus.tolist(), operation.shortfall, operation.surplus
        )
    ]


def line_schedules(run: Run, audit: Audit, prices: Floats) -> list[LineSchedule]:
    lines = run.task.problem.lines
    price = (
        run.coupling.rows.of_kind(Kind.LINE, np.maximum(prices, 0), len(lines), run.system.periods) / run.system.hours
    )
    binds = (price > NOISE * run.system.typical_price) | (audit.overload > NOISE)
    schedules = [
        LineSchedule.model_construct(name=line.name, tags=line.tags, flow_mw=flow)
        for line, flow in zip(lines, audit.flows.tolist())
    ]
    for n in np.flatnonzero(binds.any(1)):
        lost = [lines[outage].name if outage >= 0 else None for outage in np.where(binds[n], audit.contingency[n], -1)]
        overload = audit.overload[n] * (audit.overload[n] > NOISE)
        schedules[n] = schedules[n].model_copy(
            update={"price": price[n].tolist(), "overload_mw": overload.tolist(), "contingency": lost}
        )
    return schedules


def _if_any(mw: Floats) -> list[float] | None:
    return mw.tolist() if mw.any() else None
