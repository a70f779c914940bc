"""Everything that a schedule decides."""

from typing import NamedTuple

from gridcommit.solver.validation.tables import Table


class Operation(NamedTuple):
    """Each table has a row for each part, in the problem's order, and a column for each period. In MW and MWh."""

    on: Table
    output: Table
    renewable: Table
    served: Table
    charge: Table
    discharge: Table
    spill: Table
    level: Table
    held: list[Table]
    """For each reserve product, with rows in the order of `Problem.providers_of`."""
    link_flow: Table
    shortfall: Table
    """By bus. Without buses it has no rows, and follows from the balance; so does `surplus`."""
    surplus: Table
