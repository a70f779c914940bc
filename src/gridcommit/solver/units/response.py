"""Each unit's best plan at given prices: least in cost less what its output and reserve earn."""

from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Flags, Floats, Ints, Records, Status, Threads, inlined, kernel, work_space
from gridcommit.solver.units.ramped import TOO_LARGE, Prices, Scratch, best_ramped, follow, scratch_for
from gridcommit.solver.units.ranges import attainable, ceiling
from gridcommit.solver.units.status import best_status, switching_cost

BLOCK = 8  # neighbouring units go to one thread, as their rows share cache lines


class Response(NamedTuple):
    on: Flags  # (units, periods)
    output: Floats
    reach: Floats  # output and reserve together
    value: Floats  # (units,): never above that of any legal plan; infinite if the unit has none


@inlined
def _best_output(unit: Records, pieces: Records, price: float, most: float) -> tuple[float, float]:
    """The best output up to `most`, and its cost less earnings."""
    mw, cost = unit.low, unit.floor_cost
    for k in range(unit.first_piece, unit.end_piece):
        if pieces[k].slope >= price or mw >= most:
            break
        step = min(pieces[k].width, most - mw)
        mw, cost = mw + step, cost + step * pieces[k].slope
    return mw, cost - price * mw


@inlined
def _period_value(fleet: Fleet, i: int, prices: Prices, t: int, most: float, most_reach: float) -> float:
    reach = most_reach if fleet.deliverable else fleet.available[i, t]
    running = _best_output(fleet.units[i], fleet.pieces, prices.output[i, t], most)[1]
    return float(running - prices.reach[i, t] * reach - prices.on[i, t])


@kernel
def price_stages(fleet: Fleet, i: int, prices: Prices, stages: Records) -> None:
    """Set what each period on would cost unit i, were it free of ramps."""
    unit = fleet.units[i]
    alike = unit.start_mw == unit.stop_mw == unit.stop_reach
    for t in range(prices.output.shape[1]):
        most, stage = fleet.available[i, t], stages[t]
        first = last = stage.steady = _period_value(fleet, i, prices, t, most, most)
        start = min(most, unit.start_mw)
        if start < most:
            first = _period_value(fleet, i, prices, t, start, start)
        stage.single = first
        if alike:
            last = first
        elif unit.stop_mw < most:
            last = _period_value(fleet, i, prices, t, min(most, unit.stop_mw), min(most, unit.stop_reach))
            stage.single = _period_value(fleet, i, prices, t, min(start, unit.stop_mw), min(start, unit.stop_reach))
        stage.head, stage.tail = first - stage.steady, last - stage.steady


@kernel
def _respond_freely(fleet: Fleet, i: int, fixed: Status, prices: Prices, stages: Records, response: Response) -> None:
    """The best plan without ramps: exact for a unit that has none, and a relaxation for the others."""
    unit, row = fleet.units[i], response.on[i]
    price_stages(fleet, i, prices, stages)
    response.value[i] = best_status(unit, fleet.tiers, fixed, stages, 0.0, row)
    for t in range(len(row)):
        response.output[i, t] = response.reach[i, t] = 0.0
        if row[t]:
            most, reach = ceiling(fleet, i, row, t)
            response.output[i, t] = _best_output(unit, fleet.pieces, prices.output[i, t], most)[0]
            response.reach[i, t] = reach if fleet.deliverable else fleet.available[i, t]


@kernel
def _add_ramps(
    fleet: Fleet, i: int, fixed: Status, prices: Prices, scratch: Scratch, other: Flags, response: Response
) -> bool:
    """Turn the best plan without ramps into the best with them. False if that is too large a search."""
    row, output, reach = response.on[i], response.output[i], response.reach[i]
    known = follow(fleet, i, prices, row, scratch, output, reach) + switching_cost(fleet.units[i], fleet.tiers, row)
    if known == TOO_LARGE:
        return False
    if known > response.value[i] + 1e-12 * abs(response.value[i]):
        best = best_ramped(fleet, i, fixed, prices, known, scratch, other)
        if best == TOO_LARGE:
            return False
        if best < known:
            for t in range(len(row)):
                row[t] = other[t]
            follow(fleet, i, prices, row, scratch, output, reach)
        response.value[i] = min(best, known)
    return True


@kernel
def _respond(
    fleet: Fleet,
    unramped: Fleet,
    chosen: Ints,
    fixed: Status,
    prices: Prices,
    ramps: bool,
    scratch: Scratch,
    other: Flags,
    response: Response,
) -> None:
    for i in chosen:
        _respond_freely(fleet, i, fixed[i], prices, scratch.stages, response)
        needs_ramps = ramps and fleet.units[i].ramped and response.value[i] < np.inf
        if needs_ramps and not _add_ramps(fleet, i, fixed[i], prices, scratch, other, response):
            _respond_freely(unramped, i, fixed[i], prices, scratch.stages, response)


@kernel
def _fill_outputs(fleet: Fleet, price: Floats, output: Floats) -> None:
    for i in range(len(output)):
        for t in range(output.shape[1]):
            output[i, t] = _best_output(fleet.units[i], fleet.pieces, price[i, t], fleet.available[i, t])[0]


def best_outputs(fleet: Fleet, price: Floats) -> Floats:
    """What each unit would make at price: (units, periods), were it on and free of ramps."""
    output = np.empty(price.shape)
    _fill_outputs(fleet, price, output)
    return output


def flat_prices(fleet: Fleet, price: float) -> Prices:
    """One price for all output, and none for anything else."""
    shape = fleet.fixed.shape
    return Prices(np.full(shape, price), np.zeros(shape), np.zeros(shape))


class Responder:
    """Solves all units at given prices, sharing them between threads."""

    def __init__(self, fleet: Fleet, threads: Threads, threaded_from: int) -> None:
        units, periods = fleet.fixed.shape
        lanes = threads.count if fleet.fixed.size >= threaded_from else 1
        lane = np.arange(units) // BLOCK % lanes
        self._fleet, self._threads = fleet, threads
        self._unramped = fleet._replace(available=attainable(fleet)) if fleet.deliverable else fleet
        self._lanes = [
            (np.flatnonzero(lane == n), scratch_for(periods), work_space(periods, bool)) for n in range(lanes)
        ]

    def __call__(self, prices: Prices, *, ramps: bool = True, fixed: Status | None = None) -> Response:
        fleet, shape = self._fleet if ramps else self._unramped, self._fleet.fixed.shape
        status = fleet.fixed if fixed is None else fixed
        response = Response(np.empty(shape, bool), np.empty(shape), np.empty(shape), np.empty(shape[0]))
        self._threads.map(
            lambda lane: _respond(fleet, self._unramped, lane[0], status, prices, ramps, lane[1], lane[2], response),
            self._lanes,
        )
        return response
