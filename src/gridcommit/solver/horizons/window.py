"""The problem of one window: it begins as the draft stands, and may have to fit what the draft has after it."""

import math
from typing import Any, Literal, NamedTuple

import numpy as np

from gridcommit.schema.plants import Store
from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Constraint
from gridcommit.schema.unit import Unit
from gridcommit.schema.values import MAX_HOURS
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.horizons.draft import Draft
from gridcommit.solver.horizons.guide import Guide
from gridcommit.solver.horizons.slicing import map_series
from gridcommit.solver.kernel import FREE, OFF, ON
from gridcommit.solver.run import Run

_STATUS = {FREE: None, OFF: False, ON: True}


class Window(NamedTuple):
    first: int
    end: int
    origin: int = 0  # the draft is filled in from here up to `first`
    # Which statuses stay as the draft has them: none, those that minimum times tie to what follows, or all.
    holds: Literal["none", "tail", "all"] = "none"


class WindowMaker:
    def __init__(self, run: Run, draft: Draft, guide: Guide, stride: int) -> None:
        """Windows begin at multiples of `stride`."""
        self._run, self._draft, self._guide, self._stride = run, draft, guide, stride

    def far_enough(self, kept: int, ahead: int) -> int:
        """Where a window must end, to see every outage or forced run that its kept periods could clash with."""
        fleet, periods = self._run.system.fleet, self._run.system.periods
        tied = np.maximum(fleet.units["up"], fleet.units["down"])[:, None]
        later = np.arange(min(kept, periods), min(kept + tied.max(initial=0), periods))
        forced = (fleet.fixed[:, later] != FREE) & (fleet.fixed[:, later] != fleet.fixed[:, later - 1])
        last = later[(forced & (later < kept + tied)).any(0)].max(initial=0)
        return int(min(max(kept + ahead, last + 1), periods))

    def problem(self, window: Window) -> Problem:
        whole = self._run.task.problem
        part = map_series(whole, lambda series: series[window.first : window.end])
        return part.model_copy(
            update={
                "units": [self._unit(window, i, unit) for i, unit in enumerate(part.units)],
                "storage": [self._store(window, n, store) for n, store in enumerate(part.storage)],
                "constraints": [self._constraint(window, n, rule) for n, rule in enumerate(whole.constraints)],
            }
        )

    def _unit(self, window: Window, i: int, unit: Unit) -> Unit:
        (first, end, origin, holds), system = window, self._run.system
        own, on, status = system.fleet.units[i], self._draft.operation.on[i], system.fleet.fixed[i, first:end].copy()
        tail = (max(own["up"], own["down"]) + 1) * (end < system.periods)
        held = max(0, len(status) - {"none": 0, "tail": tail, "all": len(status)}[holds])
        status[held:] = on[first + held : end]
        update: dict[str, Any] = {}
        if first > origin:
            status[0] = on[first]  # the period before counted on it, for its reserve and its shut-down limit
            changes = np.flatnonzero(on[origin:first] != on[first - 1])
            periods = first - origin - 1 - changes[-1] if len(changes) else first - origin
            if not len(changes) and on[first - 1] == (own["initial"] > 0):
                periods += abs(own["initial"]) if origin == 0 else math.inf
            hours, mw = min(periods * system.hours, MAX_HOURS), float(self._draft.operation.output[i, first - 1])
            update = (
                {"initial_hours": hours, "initial_mw": mw}
                if on[first - 1]
                else {"initial_hours": -hours, "initial_mw": None}
            )
        elif first > 0:
            update = {"initial_hours": math.copysign(MAX_HOURS, own["initial"]), "initial_mw": None}
        return unit.model_copy(update=update | {"fixed_status": [_STATUS[each] for each in status.tolist()]})

    def _store(self, window: Window, n: int, store: Store) -> Store:
        (first, end, origin, holds), system, guide = window, self._run.system, self._guide.level[n]
        level, quantities, stores = self._draft.operation.level[n], system.quantities, system.plants.stores
        began = level[first - 1] if first > origin else guide[first - 1]  # before period 0, a cyclic store's last
        if first == 0 and store.initial_mwh is not None:
            began = store.initial_mwh
        update: dict[str, Any] = {"initial_mwh": float(began)}
        if end < system.periods:
            # Half of what it could gain, so that the target is within reach whatever the grid allows.
            gain = (
                store.charge_efficiency * quantities.high[stores.charge[n], first:end]
                + quantities.high[stores.spill[n], first:end]
            )
            kept = (1 - store.loss_per_hour) ** ((end - first) * system.hours)
            wanted = guide[end - 1] if holds == "none" else level[end - 1]
            update["final_mwh"] = float(min(wanted, kept * (began + gain.sum() * system.hours / 2)))
        elif store.initial_mwh is None:
            capacity = [*quantities.high[stores.level[n], first : end - 1].tolist(), float(guide[-1])]
            update |= {"final_mwh": float(guide[-1]), "capacity_mwh": capacity}
        else:
            update["final_mwh"] = float(quantities.low[stores.level[n], -1])
        return store.model_copy(update=update)

    def _constraint(self, window: Window, n: int, rule: Constraint) -> Constraint:
        """One whose own windows do not fit the stride is cut into pieces that do."""
        system, length = self._run.system, rule.window_periods(self._run.task.problem.period_minutes)
        piece = math.gcd(length, self._stride)
        update: dict[str, Any] = {"window_hours": rule.window_hours and piece * system.hours}
        for key in ("min", "max"):
            if (bound := getattr(rule, key)) is not None:
                bounds = series_table([bound], -(-system.periods // length))[0]
                starts = range(window.first, window.end, piece)
                ends = (min(start + piece, system.periods) for start in starts)
                update[key] = [self._share(n, length, bounds, window.first, *span) for span in zip(starts, ends)]
        return rule.model_copy(update=update)

    def _share(self, n: int, length: int, bounds: np.ndarray, drafted: int, start: int, end: int) -> float:
        """A piece's bound: the guide's use of it, and its part of whatever the rest of that window has to spare."""
        opened = start - start % length
        closed, since, guide = (
            min(opened + length, self._run.system.periods),
            max(opened, drafted),
            self._guide.usage[n],
        )
        spare = bounds[start // length] - self._draft.usage[n, opened:since].sum() - guide[since:closed].sum()
        return float(guide[start:end].sum() + spare * (end - start) / (closed - since))
