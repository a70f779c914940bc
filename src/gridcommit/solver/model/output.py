"""Output and reserve variables, with ramps and start-up and shut-down limits.

Output above the minimum is a sum of cost pieces. Each piece is capped by the starts and stops near it,
which keeps the relaxation tight.
"""

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np

from gridcommit.solver.data.arrays import shifted, spread
from gridcommit.solver.data.curves import tangent_edges
from gridcommit.solver.data.fleet import Fleet
from gridcommit.solver.kernel import Flags, Floats, Ints
from gridcommit.solver.model.commitment import Switches
from gridcommit.solver.model.program import ONE, ZERO, Program

LOOK_AROUND = 3  # periods either side within which a start or a stop caps a piece


class Pieces(NamedTuple):
    """Flat lists, with an entry for each cost piece of each unit and period that may be on."""

    unit: Ints
    period: Ints
    start: Floats  # MW
    width: Floats
    slope: Floats


class Span(NamedTuple):
    """Limits on outputs, each (units, periods). A floor counts only where the unit is certainly on."""

    floor: Floats
    top: Floats


class Outputs(NamedTuple):
    pieces: Pieces
    columns: Ints  # of the pieces

    def add_to(self, program: Program, rows: Ints, sign: float = 1.0) -> None:
        """Add output above the minimum to rows: (units, periods)."""
        program.add(rows[self.pieces.unit, self.pieces.period], self.columns, sign)


def add_outputs(
    program: Program, fleet: Fleet, switches: Switches, touches: Sequence[Floats], span: Span | None
) -> Outputs:
    """touches: outputs (units, periods) at which quadratic costs get a further tangent."""
    pieces = _pieces(fleet, switches.on != ZERO, touches)
    width = np.clip(fleet.available[pieces.unit, pieces.period] - pieces.start, 0, pieces.width)
    low, high = np.zeros(len(width)), width * switches.copies[pieces.unit, 0]
    if span is not None:
        cell = pieces.unit, pieces.period
        low = np.clip(span.floor[cell] - pieces.start, 0, width) * (switches.on[cell] == ONE)
        high = np.clip(span.top[cell] - pieces.start, low, width)
    columns = program.columns(width > 0, low, high)
    program.charge(columns, pieces.slope)
    _cap(program, fleet, switches, pieces._replace(width=width), columns, of_output=True)
    return Outputs(pieces, columns)


def add_ramps_and_reach(program: Program, fleet: Fleet, switches: Switches, outputs: Outputs, cells: Ints) -> None:
    """Bind ramps, and measure each unit's reach in cells: (units, periods), NO_ROW where it is not needed."""
    units, (on, start, stop, copies) = fleet.units[:, None], switches
    low, span, available = units["low"], units["high"] - units["low"], fleet.available
    live = on != ZERO
    first, last = (np.maximum(available - units[key], 0) * fleet.deliverable for key in ("start_mw", "stop_reach"))
    next_stop = shifted(stop, -1)
    # Reach is linear in the status, unless a ramp limits it or one period can be both a run's first and last.
    both = (first > 0) & (last > 0) & (start != ZERO) & (next_stop != ZERO)
    explicit = live & (cells >= 0) & fleet.deliverable & ((units["ramp_up"] < span) | both)
    reach = program.columns(explicit, high=np.maximum(available - low, 0) * copies)
    program.measure(cells, reach)
    program.measure(cells, on, np.where(explicit, low, available))
    program.measure(cells, start, -first * ~explicit)
    program.measure(cells, next_stop, -last * ~explicit)
    within = program.rows(explicit, high=0.0)
    outputs.add_to(program, within)
    program.add(within, reach, -1.0)
    unit, period = np.nonzero(explicit)
    whole = Pieces(unit, period, low[unit, 0], (available - low)[explicit], np.zeros(len(unit)))
    _cap(program, fleet, switches, whole, reach[explicit], of_output=False)

    initial = np.zeros(on.shape)
    initial[:, :1] = np.nan_to_num(units["initial_mw"] - low) * copies
    follows = live & (shifted(on, 1, np.where(np.isnan(units["initial_mw"]), ZERO, ONE)) != ZERO)
    up = program.rows(follows & (units["ramp_up"] < span), high=initial)
    program.add(up, reach)
    outputs.add_to(program, np.where(explicit, -1, up))
    outputs.add_to(program, shifted(up, -1, -1), -1.0)
    program.add(up, on, -units["ramp_up"])
    program.add(up, start, units["ramp_up"] - (units["start_mw"] - low))
    down = program.rows(follows & (units["ramp_down"] < span), high=-initial)
    outputs.add_to(program, down, -1.0)
    outputs.add_to(program, shifted(down, -1, -1))
    program.add(down, on, -units["ramp_down"])
    program.add(down, start, units["ramp_down"])
    program.add(down, stop, low - units["stop_mw"])


def _cap(program: Program, fleet: Fleet, switches: Switches, pieces: Pieces, columns: Ints, of_output: bool) -> None:
    """Keep each column within its piece's width while on, and within what a nearby start or stop leaves of it."""
    on, start, stop, _ = switches
    near = on != ONE
    for lag in range(LOOK_AROUND):
        near |= (shifted(start, lag) != ZERO) | (shifted(stop, -1 - lag) != ZERO)
    chosen = near[pieces.unit, pieces.period] & (columns != ZERO)
    unit, period, begin, width, columns = (values[chosen] for values in (*pieces[:4], columns))
    field = {key: fleet.units[key][unit] for key in ("start_mw", "stop_mw", "stop_reach", "ramp_up", "ramp_down", "up")}

    def cut(limit: str, ramp: str, lag: int) -> Floats:
        return np.asarray(width - np.clip(field[limit] + lag * field[ramp] - begin, 0, width))

    first, last = cut("start_mw", "ramp_up", 0), cut("stop_mw" if of_output else "stop_reach", "ramp_down", 0)
    brief = field["up"] == 1
    # A run of one period meets both limits at once, which takes a second row.
    both = np.minimum(first, last) * brief
    rows, second = program.rows(np.ones(len(unit), bool), high=0.0), program.rows(both > 0, high=0.0)
    for block, at_start, at_stop in ((rows, first, last - both), (second, first - both, last)):
        program.add(block, columns)
        program.add(block, on[unit, period], -width)
        program.add(block, start[unit, period], at_start)
        program.add(block, shifted(stop, -1)[unit, period], at_stop)
    for lag in range(1, LOOK_AROUND):
        apart = field["up"] >= 2 * (lag + 1)  # no run is short enough to hold two of these switches
        program.add(rows, shifted(start, lag)[unit, period], cut("start_mw", "ramp_up", lag) * apart)
        if of_output:
            program.add(rows, shifted(stop, -1 - lag)[unit, period], cut("stop_mw", "ramp_down", lag) * apart)


def _pieces(fleet: Fleet, live: Flags, touches: Sequence[Floats]) -> Pieces:
    units = fleet.units
    refined = live & (units["curvature"] > 0)[:, None] & bool(touches)
    unit, period = np.nonzero(live & ~refined)
    item, step = spread((units["end_piece"] - units["first_piece"])[unit])
    own = fleet.pieces[units["first_piece"][unit[item]] + step]
    pieces = Pieces(unit[item], period[item], own["start"], own["width"], own["slope"])
    if refined.any():
        pieces = Pieces._make(map(np.concatenate, zip(pieces, _tangents(fleet, refined, touches))))
    return pieces


def _tangents(fleet: Fleet, where: Flags, touches: Sequence[Floats]) -> Pieces:
    unit, period = np.nonzero(where)
    units = fleet.units[unit][:, None]
    gaps = units["end_piece"] - units["first_piece"] - 1
    even = units["low"] + (units["high"] - units["low"]) * np.minimum(np.arange(gaps.max() + 1) / gaps, 1)
    points = np.sort(np.clip(np.column_stack([even, *(mw[where] for mw in touches)]), units["low"], units["high"]))
    # Tangents that nearly coincide would leave slivers for pieces: repeat the first of them instead.
    points = np.maximum.accumulate(np.where(np.diff(points, prepend=-np.inf) > 1e-5, points, -np.inf), axis=1)
    edges = tangent_edges(points)
    edges[:, -1:] = units["high"]
    fresh = np.diff(points, prepend=-np.inf) > 0
    cell, _ = np.nonzero(fresh)
    start = edges[:, :-1][fresh]
    end = np.where(np.r_[cell[1:] == cell[:-1], False], np.roll(start, -1), units["high"][cell, 0])
    slope = (2 * units["curvature"] * points + units["linear"])[fresh]
    return Pieces(unit[cell], period[cell], start, end - start, slope)
