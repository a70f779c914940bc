"""The rows of a case's matrices, under the names that MATPOWER's manual gives their columns."""

from collections.abc import Iterator

from gridcommit.app.readers.mapping.notes import Origin
from gridcommit.app.readers.mapping.record import Record

# Each column that a DC model uses, by its number from 1.
COLUMNS = {
    "bus": {"BUS_I": 1, "BUS_TYPE": 2, "PD": 3, "GS": 5},
    "gen": {"GEN_BUS": 1, "GEN_STATUS": 8, "PMAX": 9, "PMIN": 10},
    "gencost": {"MODEL": 1, "NCOST": 4},
    "branch": {"F_BUS": 1, "T_BUS": 2, "BR_X": 4, "RATE_A": 6, "TAP": 9, "SHIFT": 10, "BR_STATUS": 11}
    | {"ANGMIN": 12, "ANGMAX": 13},
    "dcline": {"F_BUS": 1, "T_BUS": 2, "BR_STATUS": 3, "PMIN": 10, "PMAX": 11, "LOSS0": 16, "LOSS1": 17},
}
BUS_NUMBERS = ("BUS_I", "GEN_BUS", "F_BUS", "T_BUS")
ROW_VALUES = 20  # what a row weighs against the limit on size


def rows(case: Record, field: str) -> Iterator[Record]:
    """A bus is named by its number, and any other row by its place, as in "gen 3". `row` has all its columns."""
    matrix = case.items(field, [])
    case.conversion.spend(len(matrix) * ROW_VALUES)
    for place, row in enumerate(matrix, 1):
        if not isinstance(row, list) or (len(row) != len(matrix[0]) and field != "gencost"):
            case.refuse(f"`{field}` must be a matrix of numbers, but row {place} is not like the first")
        values = {key: row[column - 1] for key, column in COLUMNS[field].items() if column <= len(row)}
        values |= {key: f"{values[key]:.15g}" for key in BUS_NUMBERS if key in values}
        yield Record(case.conversion, Origin(field, values.get("BUS_I", str(place))), values | {"row": row})
