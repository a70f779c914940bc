"""The priority decoder for one chromosome in plain Python: the oracle of the compiled one.

It covers what the paper's systems use: quadratic costs, minimum times, hot and cold starts, hourly periods.
"""

import math

FINE = 1e7  # for each MW short


def decode(problem, keys, base):
    """Each unit's statuses, and the cost of their dispatch at equal marginal cost."""
    units, periods = problem.units, range(len(problem.demand_mw))
    order = sorted(range(len(units)), key=lambda i: -(keys[i] + base[i]))
    on = [[0 < unit.initial_hours < unit.min_up_hours - t for t in periods] for unit in units]
    short = [
        demand + reserve - sum(unit.max_mw for unit, row in zip(units, on) if row[t])
        for t, demand, reserve in zip(periods, problem.demand_mw, problem.reserve_required())
    ]

    def recommit(i):
        wanted = [short[t] + units[i].max_mw * on[i][t] for t in periods]
        on[i] = cheapest_cover(units[i], wanted)
        short[:] = [wanted[t] - units[i].max_mw * on[i][t] for t in periods]

    for i in order:
        if any(short[t] > 1e-6 and not on[i][t] for t in periods):
            recommit(i)
    for i in reversed(order):
        if any(on[i][t] and short[t] + units[i].max_mw <= 1e-6 for t in periods):
            recommit(i)
    fuel = sum(fuel_cost([unit for unit, row in zip(units, on) if row[t]], problem.demand_mw[t]) for t in periods)
    return on, fuel + sum(start_costs(unit, row) for unit, row in zip(units, on))


def cheapest_cover(unit, wanted):
    """A search over states: hours on (+) or off (-), counted as far as they matter."""
    idle = unit.cost_constant - unit.cost_quadratic * unit.min_mw**2
    longest_on, longest_off = unit.min_up_hours, unit.min_down_hours + unit.cold_start_hours + 1
    states = {max(-longest_off, min(longest_on, unit.initial_hours)): (0, ())}
    for t, mw in enumerate(wanted):
        running = idle * (1 - 1e-3 * t / len(wanted)) - (FINE * min(mw, unit.max_mw) if mw > 1e-6 else 0)
        following = {}
        for held, (cost, row) in states.items():
            moves = [(min(longest_on, held + 1), running)] if held > 0 else [(max(-longest_off, held - 1), 0)]
            if held >= unit.min_up_hours:
                moves.append((-1, 0))
            if -held >= unit.min_down_hours:
                moves.append((1, running + start_cost(unit, -held)))
            for state, added in moves:
                if cost + added < following.get(state, (math.inf,))[0]:
                    following[state] = (cost + added, (*row, state > 0))
        states = following
    return list(min(states.values())[1])


def start_cost(unit, hours_off):
    return unit.cold_start_cost if hours_off > unit.min_down_hours + unit.cold_start_hours else unit.hot_start_cost


def start_costs(unit, row):
    cost, hours_off = 0, max(0, -unit.initial_hours)
    for is_on in row:
        cost += start_cost(unit, hours_off) if is_on and hours_off else 0
        hours_off = 0 if is_on else hours_off + 1
    return cost


def fuel_cost(units, demand):
    def output(unit, price):
        return min(unit.max_mw, max(unit.min_mw, (price - unit.cost_linear) / (2 * unit.cost_quadratic)))

    low, high = 0, 100
    while high - low > 1e-8:
        price = (low + high) / 2
        low, high = (price, high) if sum(output(unit, price) for unit in units) < demand else (low, price)
    outputs = [output(unit, high) for unit in units]
    return sum(
        (unit.cost_quadratic * mw + unit.cost_linear) * mw + unit.cost_constant for unit, mw in zip(units, outputs)
    )
