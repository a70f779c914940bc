"""The limits of lines, intact and after each outage."""

import numpy as np

from gridcommit.schema.network import NO_LIMIT_MW
from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import listed_outages, radial_lines
from gridcommit.solver.validation.findings import FLOW_TOLERANCE_MW, ROUNDING_MW, Findings, cells
from gridcommit.solver.validation.network.outages import Outages
from gridcommit.solver.validation.network.powerflow import PowerFlow
from gridcommit.solver.validation.tables import Table, table, table_of

INTACT = -1


class LineRules:
    def __init__(self, problem: Problem, ends: Table, reactance: Table) -> None:
        lines, buses = problem.lines, len(problem.buses)
        self._lines = lines
        emergency = [line.limit_mw if line.emergency_limit_mw is None else line.emergency_limit_mw for line in lines]
        self._limit, self._emergency = _limits(table_of(lines, "limit_mw", np.inf)), _limits(table(emergency, np.inf))
        penalty = table_of(
            lines, "overload_penalty", np.nan if problem.overload_penalty is None else problem.overload_penalty
        )
        self._hard, self._penalty = np.isnan(penalty), np.nan_to_num(penalty)

        listed, radial = np.zeros(len(lines), bool), np.zeros(len(lines), bool)
        listed[listed_outages(problem)] = True
        if listed.any():
            radial[list(radial_lines(ends.tolist(), buses))] = True
        self._lost = np.flatnonzero(listed & ~radial)
        watched = np.asarray(np.isfinite(self._emergency).any(1)) & (len(self._lost) > 0)
        # An outage moves no flow on a radial line, or across one, so only the meshed lines are studied.
        self._radial, self._meshed = np.flatnonzero(watched & radial), np.flatnonzero(~radial)
        self._watched, self._outages = np.flatnonzero(watched & ~radial), None
        if len(self._watched):
            meshes = PowerFlow(buses, ends[~radial], reactance[~radial])
            self._outages = Outages(meshes, np.flatnonzero(listed[~radial]), np.flatnonzero(watched[~radial]))

    def audit(self, flows: Table, findings: Findings) -> tuple[Table, Table]:
        """Each line's worst overload in each period and, where it is near a limit, the lost line that is worst."""
        size = np.abs(flows)
        excess, cause = size - self._limit, np.full(flows.shape, INTACT)

        def note(lines: Table | int, after: Table, lost: Table) -> None:
            over = after - self._emergency[lines]
            cause[lines] = np.where(over > excess[lines] + ROUNDING_MW, lost, INTACT)
            excess[lines] = np.maximum(excess[lines], over)

        if len(self._radial):
            note(self._radial, size[self._radial], self._lost[0])
        if self._outages is not None:
            watched = self._watched
            margin = self._emergency[watched] - size[watched] + np.maximum(excess[watched], -FLOW_TOLERANCE_MW)
            for line, after, lost in self._outages.worst(flows[self._meshed], margin.min(1)):
                note(self._meshed[line], after, self._meshed[lost])
        overload = np.maximum(excess, 0)
        findings.pay("penalties", self._penalty, overload)
        self._forbid(overload, cause, findings)
        return overload, cause

    def _forbid(self, overload: Table, cause: Table, findings: Findings) -> None:
        for line, period in cells(self._hard & ~(overload <= FLOW_TOLERANCE_MW)):
            lost = cause[line, period]
            findings.violations.append(
                f"{self._lines[line].name}, period {period}: is overloaded by {overload[line, period]:.4f} MW"
                + ("" if lost == INTACT else f" after the loss of {self._lines[lost].name}")
            )


def _limits(mw: Table) -> Table:
    return np.where(mw >= NO_LIMIT_MW, np.inf, mw)
