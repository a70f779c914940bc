"""The problem's own spinning reserve, and the reserve products."""

import numpy as np

from gridcommit.schema.problem import Problem
from gridcommit.solver.data.arrays import series_table
from gridcommit.solver.rows.rows import Batch, Kind
from gridcommit.solver.system import System

SCALE = 0.5  # reserve is seldom as dear as energy


def add_spinning(system: System, batch: Batch) -> None:
    """A period that needs none keeps its row, with no penalty and so no price."""
    quantities, plate, units = system.quantities, system.plate, np.arange(system.quantities.units)
    penalty = np.where(plate.reserve > 0, plate.penalties[2], 0)
    rows = batch.rows(Kind.SPINNING, plate.reserve, penalty=penalty, scale=SCALE)
    needed = plate.reserve > 0
    taking = np.r_[units, system.plants.holdings.upward_of_units()]
    batch.direct.add(rows[needed], quantities.cells(quantities.units + units)[:, needed])
    batch.direct.add(rows[needed], quantities.cells(taking)[:, needed], -1.0)


def add_products(problem: Problem, system: System, batch: Batch) -> None:
    for number, (reserve, held) in enumerate(zip(problem.reserves, system.plants.holdings.held)):
        need = series_table([reserve.requirement_mw], system.periods)[0]
        penalty = np.inf if reserve.penalty is None else reserve.penalty * system.hours
        rows = batch.rows(Kind.PRODUCT, need, owner=number, penalty=penalty, scale=SCALE)
        batch.direct.add(rows, system.quantities.cells(held))
