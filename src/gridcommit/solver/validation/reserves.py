"""Reserve products: who may hold how much of each, and whether that is enough."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.schema.rules import Reserve
from gridcommit.solver.validation.findings import LEVEL_TOLERANCE_MWH, PLANT_TOLERANCE_MW, Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.plants.fleet import Fleet
from gridcommit.solver.validation.tables import Table, numbers, outside, table, table_of


class _Product:
    def __init__(self, problem: Problem, reserve: Reserve, plants: dict[str, int]) -> None:
        self.reserve, self.providers = reserve, problem.providers_of(reserve)
        self.rows = np.array([plants[provider.name] for provider in self.providers], int)
        self.most, self.price = table_of(self.providers, "max_mw", np.inf), table_of(self.providers, "price")
        self.required = table([reserve.requirement_mw])
        self.minutes = np.inf if reserve.response_minutes is None else reserve.response_minutes
        self.sustain = problem.period_minutes / 60 if reserve.sustain_hours is None else reserve.sustain_hours
        self.reach = np.full((len(self.rows), 1), np.inf)  # the MW that each provider's ramp covers in that time
        if reserve.response_minutes is not None:
            ramps = table_of(problem.units, f"ramp_{reserve.direction}_mw_per_hour", np.nan)
            units = self.rows < len(ramps)
            self.reach[units] = np.nan_to_num(ramps[self.rows[units]] * self.minutes / 60, nan=np.inf)


class ReserveRules:
    def __init__(self, problem: Problem, fleet: Fleet) -> None:
        self._problem, self._fleet, self._plants = problem, fleet, problem.plants()
        rows = numbers(self._plants) if problem.reserves else {}
        self._products = [_Product(problem, reserve, rows) for reserve in problem.reserves]
        first_store = len(problem.units) + len(problem.renewables)
        self._stores = slice(first_store, first_store + len(problem.storage))

    def audit(self, operation: Operation, headroom: Table, findings: Findings) -> tuple[Table, Table]:
        """Returns each unit's headroom after the upward products, and each product's shortfall."""
        shortfall = np.zeros((len(self._products), headroom.shape[1]))
        by_direction: dict[str, list[tuple[_Product, Table]]] = {}
        for index, (product, held) in enumerate(zip(self._products, operation.held, strict=True)):
            name = product.reserve.name
            broken = outside(held, 0, product.most, PLANT_TOLERANCE_MW)
            findings.forbid(product.providers, broken, f"what it holds for {name} is outside its range")
            findings.pay("reserves", product.price, held)
            short = np.maximum(product.required - held.sum(0), 0)
            findings.miss(None, short, f"{name} is short", product.reserve.penalty)
            shortfall[index] = short[0]
            by_direction.setdefault(product.reserve.direction, []).append((product, held))
        for direction, holdings in by_direction.items():
            left = self._fleet.room(operation, headroom, direction) - self._total(holdings)
            findings.limit(self._plants, -left, f"{direction}ward reserve is above its room", 2 * PLANT_TOLERANCE_MW)
            self._check_ramps(holdings, findings)
            self._check_energy(holdings, self._fleet.stores.energy_room(operation.level, direction), findings)
            if direction == "up":
                headroom = np.maximum(left[: len(headroom)], 0)
        return headroom, shortfall

    def _check_ramps(self, holdings: list[tuple[_Product, Table]], findings: Findings) -> None:
        for product, _ in holdings:
            if np.isfinite(product.reach).any():
                as_quick = self._total([(other, held) for other, held in holdings if other.minutes <= product.minutes])
                rule = f"reserve as quick as {product.reserve.name} is above its ramp"
                findings.limit(product.providers, as_quick[product.rows] - product.reach, rule, 2 * PLANT_TOLERANCE_MW)

    def _check_energy(self, holdings: list[tuple[_Product, Table]], room: Table, findings: Findings) -> None:
        if self._problem.storage:
            needed = self._total([(product, held * product.sustain) for product, held in holdings])[self._stores]
            rule = f"its level cannot sustain its {holdings[0][0].reserve.direction}ward reserve"
            findings.forbid(self._problem.storage, needed > room + 2 * LEVEL_TOLERANCE_MWH, rule)

    def _total(self, holdings: list[tuple[_Product, Table]]) -> Table:
        """(plants, periods), over these products."""
        total = np.zeros((len(self._plants), holdings[0][1].shape[1]))
        for product, held in holdings:
            total[product.rows] += held
        return total
