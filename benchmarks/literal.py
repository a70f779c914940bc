"""The decoder as the paper's section 3.1 prints it, for the Kazarlis systems: no ramps, so no rule for μ."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.kernel import Flags, Floats

CHI, FINE = 0.4, 1e4  # the paper's scaling factor; the price of a MW missed


class LiteralDecoder:
    def __init__(self, problem: Problem, base: Flags, *, algorithm_1: bool, equal_marginal_cost: bool) -> None:
        """Without Algorithm 1, each period starts from the base units alone."""
        self._problem, self._base = problem, base
        self._algorithm_1, self._equal_marginal_cost = algorithm_1, equal_marginal_cost
        self._demand = np.array(problem.demand_mw)
        self._need = self._demand + problem.reserve_required()

    def __call__(self, keys: Floats) -> Floats:
        """Arrays are (individuals, units) or (periods, individuals, units), the units by descending key."""
        order = np.argsort(-keys, axis=1)
        names = "min_mw max_mw cost_quadratic cost_linear cost_constant min_up_hours min_down_hours initial_hours"
        names += " cold_start_hours hot_start_cost cold_start_cost"
        unit = {name: np.array([getattr(each, name) for each in self._problem.units])[order] for name in names.split()}
        low, high, a, b, c = (unit[name] for name in names.split()[:5])
        if self._algorithm_1:
            output = self._shares(np.take_along_axis(keys, order, 1), self._base[order], high)
        else:
            output = np.tile(self._base[order] * high, (len(self._demand), 1, 1))
        on, starts = self._repair(output >= CHI * low, unit)
        output = self._equalise(on, unit) if self._equal_marginal_cost else self._balance(on, output, low, high)
        missed = np.abs(output.sum(2).T - self._demand) + np.maximum(0, self._need - (on * high).sum(2).T)
        return starts + (on * ((a * output + b) * output + c)).sum((0, 2)) + FINE * (missed * (missed > 1e-3)).sum(1)

    def _shares(self, keys: Floats, base: Flags, high: Floats) -> Floats:
        demand, output = self._demand[:, None], np.zeros((len(self._demand), *keys.shape))
        enough, left = self._need[:, None] <= (base * high).sum(1), np.tile(demand, len(keys))
        share, base_share = keys / keys.sum(1)[:, None], keys / (keys * base).sum(1)[:, None]
        for j in range(keys.shape[1]):
            as_base = np.where(enough, base_share[:, j] * demand, high[:, j])
            as_other = ~enough * np.where(left > high[:, j], share[:, j] * demand, left)
            output[..., j] = np.where(base[:, j], as_base, as_other) * (left > 0)
            left = left - output[..., j]
        return output

    def _repair(self, on: Flags, unit: dict[str, Floats]) -> tuple[Flags, Floats]:
        """Minimum times and reserve, period by period and looking back only. Also returns the cost of starts."""
        held, high, cost = unit["initial_hours"], unit["max_mw"], np.zeros(on.shape[1])
        for now, need in zip(on, self._need):
            was_on = held > 0
            free = np.abs(held) >= np.where(was_on, unit["min_up_hours"], unit["min_down_hours"])
            now[~free] = was_on[~free]
            idle = high * (free & ~now)
            now |= (idle > 0) & ((now * high).sum(1)[:, None] + idle.cumsum(1) - idle < need)
            spare = (now * high).sum(1) - need
            for j in reversed(range(now.shape[1])):
                stops = now[:, j] & free[:, j] & (high[:, j] <= spare + 1e-9)
                now[:, j], spare = now[:, j] & ~stops, spare - stops * high[:, j]
            cold = -held > unit["min_down_hours"] + unit["cold_start_hours"]
            cost += ((now & ~was_on) * np.where(cold, unit["cold_start_cost"], unit["hot_start_cost"])).sum(1)
            held = np.where(now, np.maximum(held, 0) + 1, np.minimum(held, 0) - 1)
        return on, cost

    def _balance(self, on: Flags, output: Floats, low: Floats, high: Floats) -> Floats:
        """Lower outputs by descending key, or raise them by ascending key, until demand is met."""
        output = on * np.clip(output, low, high)
        excess = output.sum(2, keepdims=True) - self._demand[:, None, None]
        down, up = output - on * low, (on * high - output)[..., ::-1]
        lowered = np.clip(excess - down.cumsum(2) + down, 0, down)
        return output - lowered + np.clip(-excess - up.cumsum(2) + up, 0, up)[..., ::-1]

    def _equalise(self, on: Flags, unit: dict[str, Floats]) -> Floats:
        price, step = np.full((*on.shape[:2], 1), 32.0), 16.0
        for _ in range(36):
            output = (price - unit["cost_linear"]) / (2 * unit["cost_quadratic"])
            output = on * np.clip(output, unit["min_mw"], unit["max_mw"])
            price, step = price + step * np.sign(self._demand[:, None, None] - output.sum(2, keepdims=True)), step / 2
        return output
