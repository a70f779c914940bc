"""Stores: their power, their level and the balance between the two."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.findings import LEVEL_TOLERANCE_MWH, PLANT_TOLERANCE_MW, Findings
from gridcommit.solver.validation.operation import Operation
from gridcommit.solver.validation.tables import Table, outside, table, table_of


class StoreRules:
    def __init__(self, problem: Problem) -> None:
        stores, hours = problem.storage, problem.period_minutes / 60
        self._stores, self._hours = stores, hours
        self.most_discharge = table_of(stores, "discharge_mw")
        self.most_charge = table([each.discharge_mw if each.charge_mw is None else each.charge_mw for each in stores])
        self._lowest, self._highest = table_of(stores, "min_mwh"), table_of(stores, "capacity_mwh")
        self._gain_in, self._gain_out = table_of(stores, "charge_efficiency"), table_of(stores, "discharge_efficiency")
        self._kept = (1 - table_of(stores, "loss_per_hour")) ** hours
        self._inflow = table_of(stores, "inflow_mw")
        self._initial = table_of(stores, "initial_mwh", np.nan)
        self._final = table([each.initial_mwh if each.final_mwh is None else each.final_mwh for each in stores])
        self._charge_cost, self._discharge_cost = table_of(stores, "charge_cost"), table_of(stores, "discharge_cost")
        self._either_or = table_of(stores, "simultaneous") == 0

    def audit(self, operation: Operation, findings: Findings) -> None:
        if not self._stores:
            return
        charge, discharge, spill, level = operation.charge, operation.discharge, operation.spill, operation.level
        first = np.where(np.isnan(self._initial), level[:, -1:], self._initial)
        gained = self._gain_in * charge - discharge / self._gain_out + self._inflow - spill
        expected = np.hstack([first, level[:, :-1]]) * self._kept + gained * self._hours
        last = np.arange(level.shape[1]) == level.shape[1] - 1
        mw, mwh = PLANT_TOLERANCE_MW, LEVEL_TOLERANCE_MWH
        for rule, broken in {
            "charge is outside its range": outside(charge, 0, self.most_charge, mw),
            "discharge is outside its range": outside(discharge, 0, self.most_discharge, mw),
            "spill is outside 0 to the inflow": outside(spill, 0, self._inflow, mw),
            "level is outside its range": outside(level, self._lowest, self._highest, mwh),
            "level does not follow from the one before": outside(level, expected, expected, mwh),
            "charges and discharges at once": self._either_or & (np.minimum(charge, discharge) > mw),
            "ends below its final level": last & (level < self._final - mwh),
        }.items():
            findings.forbid(self._stores, broken, rule)
        findings.pay("storage", self._charge_cost, charge)
        findings.pay("storage", self._discharge_cost, discharge)

    def energy_room(self, level: Table, direction: str) -> Table:
        """The MWh, at the bus, with which each store can back reserve."""
        if direction == "up":
            return np.asarray((level - self._lowest) * self._gain_out)
        return np.where(self.most_charge > 0, (self._highest - level) / self._gain_in, np.inf)
