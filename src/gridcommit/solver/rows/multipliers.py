"""The rows' prices under the names of what they price, so that another problem can begin from them."""

import json
from collections.abc import Mapping

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.kernel import Floats
from gridcommit.solver.network.grid import INTACT
from gridcommit.solver.rows.coupling import Coupling
from gridcommit.solver.rows.lines import LineCase
from gridcommit.solver.rows.rows import Kind

LARGEST = 1e12  # a price beyond this is no price
_IDENTITY = ["kind", "owner", "outage", "sign"]


def name_prices(problem: Problem, coupling: Coupling, prices: Floats) -> dict[str, list[float]]:
    """A series for each name, per hour. A fold is named by its line, and a window's price is in its first period."""
    table, hours = coupling.rows.table[: len(prices)], problem.period_minutes / 60
    priced = (prices != 0) | (table["kind"] == Kind.BALANCE)
    identities, which = np.unique(table[priced][_IDENTITY], return_inverse=True)
    series = np.zeros((len(identities), problem.periods))
    np.add.at(series, (which, table["period"][priced]), prices[priced] / hours)
    return dict(zip(_names(problem, coupling, identities.tolist()), series.tolist()))


def restore_prices(
    problem: Problem, coupling: Coupling, named: Mapping[str, list[float]], *, folds: bool = True
) -> Floats | None:
    """(rows,), after adding the line limits that they price. None if they leave some period of some island unpriced."""
    coupling.add_lines(_line_cases(problem, coupling, named))
    rows = coupling.rows
    identities, which = np.unique(rows.table[_IDENTITY], return_inverse=True)
    series = np.full((len(identities), problem.periods), np.nan)
    for row, name in zip(series, _names(problem, coupling, identities.tolist())):
        known = named.get(name, ())[: len(row)]
        row[: len(known)] = known
    prices = series[which, rows.table["period"]] * problem.period_minutes / 60
    if not (np.abs(prices[rows.equal]) < LARGEST).all():
        return None
    # A price goes to the fold that stands in for its row, and otherwise to the row.
    parent, folded = rows.table["parent"], (rows.table["folded"] > 0) & folds
    takes = np.where(parent == np.arange(len(rows)), ~folded, folded[parent])
    return rows.within_penalties(np.clip(np.nan_to_num(prices), -LARGEST, LARGEST) * takes)


def constraint_names(problem: Problem, coupling: Coupling, number: int) -> list[str]:
    return _names(problem, coupling, [(Kind.CONSTRAINT, number, 0, sign) for sign in (1, -1)])


def _names(problem: Problem, coupling: Coupling, identities: list[tuple[int, int, int, int]]) -> list[str]:
    buses, lines = [bus.name for bus in problem.buses] or [""], [line.name for line in problem.lines]
    owners = {
        Kind.BALANCE: [buses[first] for first in np.unique(coupling.island, return_index=True)[1]],
        Kind.SPINNING: [""],
        Kind.PRODUCT: [reserve.name for reserve in problem.reserves],
        Kind.CONSTRAINT: [rule.name for rule in problem.constraints],
        Kind.SURPLUS: buses,
        Kind.LINE: lines,
    }
    return [
        json.dumps([Kind(kind).name.lower(), owners[Kind(kind)][owner], sign, _lost(lines, kind, outage)])
        for kind, owner, outage, sign in identities
    ]


def _lost(lines: list[str], kind: int, outage: int) -> str | None:
    return lines[outage] if kind == Kind.LINE and outage != INTACT else None


def _line_cases(problem: Problem, coupling: Coupling, named: Mapping[str, list[float]]) -> list[LineCase]:
    lines, cases = coupling.lines, set[LineCase]()
    if lines is None:
        return []
    number: dict[str | None, int] = {line.name: n for n, line in enumerate(problem.lines)}
    for name, series in named.items():
        try:
            kind, line, sign, lost = json.loads(name)
            identity = number[line], INTACT if lost is None else number[lost], {1: -1, -1: 1}[sign]
        except (ValueError, TypeError, KeyError):
            continue  # not a line of this problem
        if kind == Kind.LINE.name.lower():
            cases.update(LineCase(*identity, t) for t in np.flatnonzero(series[: problem.periods]).tolist())
    return [case for case in sorted(cases) if case not in lines.row_of and lines.exists(case)]
