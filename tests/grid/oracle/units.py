"""A thermal unit, as a choice among its legal on/off patterns."""

import math
from itertools import pairwise, product

from tests.grid.oracle.program import Plant, Sum


def add_unit(program, unit, commitment):
    low, high, hours = unit["min_mw"], unit["max_mw"], program.hours
    available = [min(mw, high) for mw in program.series(unit, "available_mw", high)]
    on, starts, stops = _add_status(program, unit, available, commitment)
    output = [program.variable(0, high) for _ in on]
    ramps = {way: unit.get(f"ramp_{way}_mw_per_hour") for way in ("up", "down")}
    start_cut, stop_cut = (max(0, high - unit.get(key, high)) for key in ("startup_limit_mw", "shutdown_limit_mw"))
    reserve_cut = min(stop_cut, max(0, high - unit.get("shutdown_reserve_limit_mw", 0)))
    headroom = [program.variable() for _ in on]
    for t, before in enumerate([unit.get("initial_mw"), *output[:-1]]):
        program.require(output[t] - low * on[t], low=0)
        program.require(output[t] + headroom[t] - available[t] * on[t], high=0)
        reach = output[t] + (0 if program.problem.get("reserve_rule") == "capacity" else headroom[t])
        program.require(reach + start_cut * starts[t], high=high)
        if t + 1 < len(on):
            program.require(reach + reserve_cut * stops[t + 1], high=high)
        if before is not None:
            program.require(before + stop_cut * stops[t], high=high)
            if ramps["up"] is not None:
                program.require(reach - before - high * starts[t], high=ramps["up"] * hours)
            if ramps["down"] is not None:
                program.require(before - output[t] - high * stops[t], high=ramps["down"] * hours)
        _add_running_cost(program, unit, on[t], output[t])
        program.pay(output[t] * program.series(unit, "cost_adder")[t] * hours)
    room = {"up": headroom, "down": [mw - low * status for mw, status in zip(output, on)]}
    return Plant(unit.get("bus"), output, output, [0] * len(on), room, on, ramp=ramps)


def _add_status(program, unit, available, commitment):
    was_on = unit.get("initial_hours", -1) > 0
    choices = [[status] for status in commitment[unit["name"]]] if commitment else _choices(program, unit, available)
    on, starts, stops = ([Sum() for _ in available] for _ in range(3))
    shares = Sum()
    for pattern in product(*choices):
        if (cost := _switching_cost(unit, pattern, program.hours)) is not None:
            share = program.variable(0, 1)
            shares += share
            program.pay(share * cost)
            for t, (before, now) in enumerate(pairwise((was_on, *pattern))):
                for sums, counts in ((on, now), (starts, now > before), (stops, now < before)):
                    sums[t].update(share if counts else {})
    program.require(shares, 1, 1)
    statuses = [program.variable(0, 1, integer=not commitment) for _ in on]
    for status, share in zip(statuses, on):
        program.require(status - share, 0, 0)
    return statuses, starts, stops


def _choices(program, unit, available):
    for fixed, mw in zip(program.series(unit, "fixed_status", None), available):
        if fixed is not None:
            yield [fixed]
        elif mw == 0 or mw < unit["min_mw"]:
            yield [False]
        else:
            yield [True] if unit.get("must_run") else [False, True]


def _switching_cost(unit, pattern, hours):
    """None if the pattern breaks a minimum time."""
    initial = unit.get("initial_hours", -1e9)
    was_on, periods, cost = initial > 0, max(1, int(abs(initial) / hours + 1e-9)), 0
    for now in pattern:
        if now != was_on:
            if periods < math.ceil(unit.get("min_up_hours" if was_on else "min_down_hours", 0) / hours - 1e-9):
                return None
            cost += unit.get("shutdown_cost", 0) if was_on else _start_cost(unit, periods * hours, hours)
            was_on, periods = now, 0
        periods += 1
    return cost


def _start_cost(unit, hours_off, hours):
    if tiers := unit.get("startup_costs"):
        return max(tier["cost"] for tier in tiers if tier is tiers[0] or tier["after_hours"] <= hours_off + 1e-9)
    cold = hours_off > max(hours, unit.get("min_down_hours", 0)) + unit.get("cold_start_hours", 0) + 1e-9
    hot = unit.get("hot_start_cost", 0)
    return unit.get("cold_start_cost", hot) if cold else hot


def _add_running_cost(program, unit, on, output):
    if "cost_curve" not in unit:
        program.pay((unit.get("cost_constant", 0) * on + unit.get("cost_linear", 0) * output) * program.hours)
        program.pay_square(unit.get("cost_quadratic", 0) * program.hours, output)
        return
    points = unit["cost_curve"]
    weights = [program.variable() for _ in points]
    program.require(sum(weights) - on, 0, 0)
    program.require(sum(weight * point["mw"] for weight, point in zip(weights, points)) - output, 0, 0)
    program.pay(sum(weight * point["cost"] for weight, point in zip(weights, points)) * program.hours)
    if not convex(unit):
        chosen = [program.variable(0, 1, integer=True) for _ in points[1:]]
        program.require(sum(chosen), high=1)
        for weight, (left, right) in zip(weights, pairwise([0, *chosen, 0])):
            program.require(weight - left - right, high=0)


def convex(unit):
    slopes = [(b["cost"] - a["cost"]) / (b["mw"] - a["mw"]) for a, b in pairwise(unit.get("cost_curve", []))]
    return slopes == sorted(slopes)
