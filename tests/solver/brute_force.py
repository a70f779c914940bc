"""The optimum by trying every commitment, each with its own small program. It shares no code with the solver."""

import math
from itertools import pairwise, product

import highspy


def optimum(problem):
    """The least cost, infinite if there is no schedule. Costs must be convex."""
    choices = [list(legal_statuses(problem, unit)) for unit in problem.units]
    return min(
        (
            sum(cost for _, cost in plans) + dispatch_cost(problem, [on for on, _ in plans])
            for plans in product(*choices)
        ),
        default=math.inf,
    )


def legal_statuses(problem, unit):
    """Each status that keeps the unit's times and fixed periods, with the cost of its starts and stops."""
    hours, available = problem.period_minutes / 60, availability(problem, unit)
    for on in product([False, True], repeat=len(available)):
        history = unit.initial_hours or -1e9
        was_on, held, cost = history > 0, max(1, math.floor(abs(history) / hours + 1e-9)) * hours, 0
        for t, is_on in enumerate(on):
            wanted = unit.fixed_status[t] if unit.fixed_status else None
            if wanted is None:
                wanted = False if available[t] < max(unit.min_mw, 1e-9) else unit.must_run or None
            too_soon = held < (unit.min_up_hours if was_on else unit.min_down_hours) - 1e-9
            if wanted not in (None, is_on) or (is_on != was_on and too_soon):
                break
            if is_on != was_on:
                cost, held = cost + (start_cost(unit, held, hours) if is_on else unit.shutdown_cost), 0
            was_on, held = is_on, held + hours
        else:
            yield on, cost


def start_cost(unit, hours_off, hours):
    if unit.startup_costs:
        return max(
            tier.cost for n, tier in enumerate(unit.startup_costs) if n == 0 or tier.after_hours <= hours_off + 1e-9
        )
    cold = hours_off > max(hours, unit.min_down_hours) + unit.cold_start_hours + 1e-9
    return unit.cold_start_cost if cold and unit.cold_start_cost is not None else unit.hot_start_cost


def availability(problem, unit):
    return [
        min(mw, unit.max_mw) for mw in problem.expand(unit.max_mw if unit.available_mw is None else unit.available_mw)
    ]


class Program:
    def __init__(self):
        self.highs = highspy.Highs()
        self.highs.silent()
        self.highs.setOptionValue("presolve", "off")
        self.parabolas = []

    def variable(self, low=0, high=math.inf, cost=0):
        self.highs.addCol(cost, low, high, 0, [], [])
        return self.highs.getNumCol() - 1

    def row(self, terms, low=-math.inf, high=math.inf):
        self.highs.addRow(low, high, len(terms), list(terms), list(terms.values()))

    def tangent(self, mw, cost, unit, at):
        slope = 2 * unit.cost_quadratic * at + unit.cost_linear
        self.row({cost: 1, mw: -slope}, low=unit.cost_constant - unit.cost_quadratic * at**2)

    def minimum(self):
        for _ in range(60):
            self.highs.run()
            if self.highs.getModelStatus() != highspy.HighsModelStatus.kOptimal:
                return math.inf
            x, value = self.highs.getSolution().col_value, self.highs.getInfo().objective_function_value
            low = [
                (mw, cost, unit)
                for mw, cost, unit in self.parabolas
                if (unit.cost_quadratic * x[mw] + unit.cost_linear) * x[mw] + unit.cost_constant > x[cost] + 1e-6
            ]
            if not low:
                return value
            for mw, cost, unit in low:
                self.tangent(mw, cost, unit, x[mw])
        raise AssertionError("the tangents did not converge")


def dispatch_cost(problem, commitment):
    program, hours, periods = Program(), problem.period_minutes / 60, range(len(problem.demand_mw))
    made, spare = [{program.variable(0, 0): 1} for _ in periods], [{} for _ in periods]
    for unit, on in zip(problem.units, commitment):
        add_unit(program, problem, unit, on, made, spare)
    for t in periods:
        for plant in problem.renewables:
            low, high = problem.expand(plant.min_mw)[t], problem.expand(plant.max_mw)[t]
            made[t][program.variable(low, high, plant.cost_linear * hours)] = 1
        for terms, penalty, sign in (
            (made[t], problem.shortfall_penalty, 1),
            (made[t], problem.surplus_penalty, -1),
            (spare[t], problem.reserve_penalty, 1),
        ):
            if penalty is not None:
                terms[program.variable(cost=penalty * hours)] = sign
        program.row(made[t], problem.demand_mw[t], problem.demand_mw[t])
        program.row(spare[t], low=problem.reserve_required()[t])
    return program.minimum()


def add_unit(program, problem, unit, on, made, spare):
    hours, available = problem.period_minutes / 60, availability(problem, unit)
    was_on = (unit.initial_hours or -1) > 0
    before = program.variable(unit.initial_mw, unit.initial_mw) if was_on and unit.initial_mw is not None else None
    for t, is_on in enumerate(on):
        if not is_on:
            if before is not None and unit.shutdown_limit_mw is not None:
                program.row({before: 1}, high=unit.shutdown_limit_mw)
            was_on, before = False, None
            continue
        mw, reserve, cost = program.variable(unit.min_mw), program.variable(), program.variable(-math.inf, cost=hours)
        made[t][mw] = spare[t][reserve] = 1
        reach = {mw: 1, reserve: 1} if problem.reserve_rule == "deliverable" else {mw: 1}
        program.row({mw: 1, reserve: 1}, high=available[t])
        if not was_on and unit.startup_limit_mw is not None:
            program.row(reach, high=unit.startup_limit_mw)
        if t + 1 < len(on) and not on[t + 1] and unit.shutdown_limit_mw is not None:
            program.row(reach, high=unit.shutdown_limit_mw)
        if before is not None and unit.ramp_up_mw_per_hour is not None:
            program.row(reach | {before: -1}, high=unit.ramp_up_mw_per_hour * hours)
        if before is not None and unit.ramp_down_mw_per_hour is not None:
            program.row({before: 1, mw: -1}, high=unit.ramp_down_mw_per_hour * hours)
        if unit.cost_curve:
            program.row({cost: 1}, low=min(point.cost for point in unit.cost_curve))
            for left, right in pairwise(unit.cost_curve):
                slope = (right.cost - left.cost) / (right.mw - left.mw)
                program.row({cost: 1, mw: -slope}, low=left.cost - slope * left.mw)
        else:
            program.tangent(mw, cost, unit, unit.min_mw)
            program.parabolas.append((mw, cost, unit))
        was_on, before = True, mw
