"""Linear sums, and a program made of them."""

import math
from dataclasses import dataclass, field

import highspy
import numpy as np

ONE = -1  # the key of a sum's constant
ACCURACY = 1e-6  # of the squares' total cost


class Sum(dict):
    """{column: weight}"""

    def __add__(self, other):
        total = Sum(self)
        for column, weight in (other if isinstance(other, Sum) else {ONE: other}).items():
            total[column] = total.get(column, 0) + weight
        return total

    def __mul__(self, factor):
        return Sum({column: weight * factor for column, weight in self.items()})

    def __sub__(self, other):
        return self + other * -1

    def __rsub__(self, other):
        return self * -1 + other

    __radd__, __rmul__ = __add__, __mul__


@dataclass
class Plant:
    """Lists have a sum for each period. `room`, `energy` and `ramp` are by the direction of reserve."""

    bus: str | None
    output: list  # as a constraint counts it
    made: list
    taken: list
    room: dict
    on: list | None = None
    energy: dict = field(default_factory=dict)
    ramp: dict = field(default_factory=dict)


class Program:
    def __init__(self, problem, nudge):
        self.problem, self.hours, self.nudge = problem, problem.get("period_minutes", 60) / 60, nudge
        demands = (part.get("demand_mw") for part in [problem, *problem.get("buses", [])])
        self.periods = range(next(len(demand) for demand in demands if isinstance(demand, list)))
        self._ranges, self._integers, self._rows, self._squares, self._cost = [], [], [], [], Sum()

    def series(self, part, key, default=0):
        value = part.get(key, default)
        return value if isinstance(value, list) else [value for _ in self.periods]

    def nudged(self, kind, name, values):
        return [value + self.nudge.get((kind, name, t), 0) for t, value in enumerate(values)]

    def variable(self, low=0.0, high=math.inf, integer=False):
        self._integers += [len(self._ranges)] * integer
        self._ranges.append((low, high))
        return Sum({len(self._ranges) - 1: 1})

    def require(self, value, low=-math.inf, high=math.inf):
        self._rows.append((Sum() + value, low, high))

    def pay(self, amount):
        self._cost += amount

    def miss(self, penalty, scale, most=math.inf):
        """The amount by which a rule is missed: 0 if it has no penalty."""
        if penalty is None:
            return Sum()
        missed = self.variable(0, most)
        self.pay(missed * penalty * scale)
        return missed

    def pay_square(self, weight, variable):
        if weight:
            cost = self.variable()
            self.pay(cost)
            self._squares.append((*cost, weight, *variable))

    def minimum(self):
        """Tangents are added to the squares until they are met."""
        self.variable(0, 0)
        highs = highspy.Highs()
        options = {"output_flag": False, "mip_rel_gap": 0.0, "mip_abs_gap": 1e-7, "mip_feasibility_tolerance": 1e-8}
        options |= {"presolve": "off", "mip_heuristic_effort": 0.0, "mip_heuristic_run_feasibility_jump": False}
        for option, value in options.items():
            highs.setOptionValue(option, value)
        columns = np.arange(len(self._ranges))
        highs.addVars(len(columns), *np.array(self._ranges, float).T.copy())
        highs.changeColsCost(len(columns), columns, np.array([self._cost.get(each, 0) for each in columns], float))
        for row in self._rows:
            _add_row(highs, *row)
        while True:
            self._set_integers(highs, True)
            if not _solved(highs):
                return math.inf
            bound, values = highs.getObjectiveValue(), highs.getSolution().col_value
            if not self._add_tangents(highs, 5 * ACCURACY):
                return bound + self._cost.get(ONE, 0)
            self._set_integers(highs, False, values)
            while _solved(highs) and self._add_tangents(highs, ACCURACY):
                pass
            if highs.getObjectiveValue() <= bound + 5 * ACCURACY:
                return bound + self._cost.get(ONE, 0)

    def _set_integers(self, highs, free, values=None):
        for column in self._integers:
            highs.changeColIntegrality(column, highspy.HighsVarType(int(free)))
            highs.changeColBounds(column, *(self._ranges[column] if free else [round(values[column])] * 2))

    def _add_tangents(self, highs, accuracy):
        values = highs.getSolution().col_value
        errors = [weight * values[column] ** 2 - values[cost] for cost, weight, column in self._squares]
        if sum(errors) <= accuracy + 1e-7 * len(errors):
            return False
        for (cost, weight, column), error in zip(self._squares, errors):
            if error > 1e-7:
                _add_row(
                    highs, {cost: 1, column: -2 * weight * values[column]}, -weight * values[column] ** 2, math.inf
                )
        return True


def _add_row(highs, value, low, high):
    constant, terms = value.get(ONE, 0), {column: weight for column, weight in value.items() if column != ONE}
    highs.addRow(
        low - constant, high - constant, len(terms), np.array(list(terms), int), np.array([*terms.values()], float)
    )


def _solved(highs):
    highs.run()
    status = highs.getModelStatus()
    assert status in (highspy.HighsModelStatus.kOptimal, highspy.HighsModelStatus.kInfeasible), status
    return status == highspy.HighsModelStatus.kOptimal
