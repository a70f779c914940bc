"""A network's tables, named as the files of its CSV folder are: `generators`, `generators-p_max_pu`."""

from collections.abc import Iterable, Sequence
from itertools import zip_longest
from typing import Any, NoReturn

from gridcommit.app.intake.errors import Fault, InputError, shorten

Table = dict[str, list[Any]]
"""Columns by their heading. The first is the index. A table that was not unpacked has none."""
Tables = dict[str, Table]

STATIC = {
    *("network", "snapshots", "investment_periods", "scenarios", "buses", "carriers", "generators", "loads"),
    *("storage_units", "stores", "lines", "transformers", "links", "processes", "line_types", "transformer_types"),
    "global_constraints",
}
INPUT_SERIES = {
    *("p_min_pu", "p_max_pu", "p_set", "e_min_pu", "e_max_pu", "e_set", "s_max_pu", "phase_shift", "efficiency"),
    *("marginal_cost", "marginal_cost_quadratic", "marginal_cost_storage", "spill_cost", "inflow", "standing_loss"),
    *("start_up_cost", "shut_down_cost", "stand_by_cost", "ramp_limit_up", "ramp_limit_down", "p_dispatch_set"),
    *("p_store_set", "state_of_charge_set", "efficiency_store", "efficiency_dispatch"),
}
MOST_HEADINGS = 200_000


def is_needed(table: str) -> bool:
    """A solved network is mostly results, which stay packed and count against no limit."""
    component, _, attribute = table.partition("-")
    return component in STATIC and (not attribute or attribute in INPUT_SERIES)


def refuse(detail: str) -> NoReturn:
    raise InputError([Fault(detail)]) from None


def check_size(size: int, most_bytes: int) -> None:
    if size > most_bytes:
        refuse(f"The network's inputs unpack to {size / 2**20:,.0f} MiB; the limit is {most_bytes / 2**20:,.4g} MiB.")


def from_rows(name: str, rows: Iterable[Sequence[Any]]) -> Table:
    """Blank rows are dropped."""
    filled = (row for row in rows if any(cell != "" for cell in row))
    headings, body = [label(cell) for cell in next(filled, [])], []
    if len(headings) > MOST_HEADINGS:
        refuse(f"The table {shorten(name)} has {len(headings):,} columns; the limit is {MOST_HEADINGS:,}.")
    for number, row in enumerate(filled, 1):
        if len(row) != len(headings):
            refuse(f"Row {number:,} of {shorten(name)} has {len(row):,} cells under {len(headings):,} headings.")
        body.append(row)
    return from_columns(name, zip_longest(headings, map(list, zip(*body)), fillvalue=[]))


def from_columns(name: str, columns: Iterable[tuple[Any, Any]]) -> Table:
    table: Table = {}
    for heading, cells in columns:
        key = heading if table or "-" not in name else ""  # A component may have the name of a series' index.
        if key and key in table:
            refuse(f"The table {shorten(name)} has the column '{shorten(heading)}' twice.")
        table.setdefault(key, cells)
    return table


def label(cell: Any) -> str:
    """A workbook holds the name 7 as 7.0."""
    return str(int(cell)) if isinstance(cell, float) and cell.is_integer() else str(cell)
