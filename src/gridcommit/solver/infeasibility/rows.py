"""A line, a reserve product or a constraint that cannot be kept, in a planner's words. `amount` is by period."""

import numpy as np

from gridcommit.schema.cautions import list_names
from gridcommit.schema.solution import Cause
from gridcommit.solver.infeasibility.wording import MOST_NAMES, cause_over, megawatts
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.network.grid import INTACT
from gridcommit.solver.run import Run


def explain_line(run: Run, row: int, amount: Floats) -> Cause:
    problem, rows, lines = run.task.problem, run.coupling.rows, run.coupling.lines
    assert lines is not None
    number, outage, t = (int(rows.table[key][row]) for key in ("owner", "outage", "period"))
    line, lost = problem.lines[number], None if outage == INTACT else problem.lines[outage].name
    relief = rows.bus_prices(1.0 * (np.arange(len(rows)) == row))[:, t]  # for each MW fed in at each bus
    inside = run.coupling.island == run.coupling.island[[bus.name for bus in problem.buses].index(line.from_bus)]
    pocket, short = _pocket(relief, inside)
    mw = amount[t] / np.ptp(relief[inside])
    buses = [problem.buses[n].name for n in np.flatnonzero(pocket)]
    where = f"bus {buses[0]}" if len(buses) == 1 else f"the pocket of {list_names(buses, kind='bus')}"
    limit = (lines.limits.normal if lost is None else lines.limits.emergency)[number, t]
    text = f"{where}, behind line {line.name}, " + (
        f"is short by {megawatts(mw)}" if short else f"has {megawatts(mw)} that cannot get out"
    )
    text += ": " if lost is None else f": after the loss of {lost}, "
    text += f"the line would carry {megawatts(limit + amount[t])}, "
    text += f"against its {'limit' if lost is None else 'emergency limit'} of {megawatts(limit)}."
    action = (
        f"Add {megawatts(mw)} of supply there or lower its demand"
        if short
        else f"Let {megawatts(mw)} be stopped or curtailed there"
    )
    remedy = f"{action}, raise that limit by {megawatts(amount[t])}, or set overload_penalty to price it."
    named = {"buses": buses[:MOST_NAMES], "lines": [line.name, *([lost] if lost else [])]}
    return cause_over("line", amount, text, remedy).model_copy(update=named)


def _pocket(relief: Floats, island: Flags) -> tuple[Flags, bool]:
    """The smaller of the line's two sides, and whether that is the one which lacks supply."""
    receiving = island & (relief > (relief[island].min() + relief[island].max()) / 2)
    short = 2 * receiving.sum() <= island.sum()
    return receiving if short else island & ~receiving, bool(short)


def explain_product(run: Run, number: int, amount: Floats) -> Cause:
    name, mw = run.task.problem.reserves[number].name, megawatts(amount.max())
    text = f"even in the nearest schedule, reserve {name} is {mw} short."
    return cause_over(
        "reserve", amount, text, f"Add providers, lower its requirement_mw by {mw}, or give it a penalty."
    )


def explain_constraint(run: Run, number: int, sign: int, amount: Floats) -> Cause:
    rule, bound = run.task.problem.constraints[number], "min" if sign > 0 else "max"
    side = "below" if sign > 0 else "above"
    text = f"even in the nearest schedule, constraint {rule.name} is {amount.max():,.6g} {side} its {bound}"
    text += " in the window that begins here." if rule.window_hours else "."
    remedy = f"{'Lower' if sign > 0 else 'Raise'} its {bound} by as much, or give it a penalty."
    return cause_over("constraint", amount, text, remedy).model_copy(
        update={"units": list({**rule.output, **rule.on})[:MOST_NAMES]}
    )
