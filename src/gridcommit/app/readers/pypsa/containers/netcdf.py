"""The file that `export_to_netcdf` writes. netCDF-4 is HDF5, and h5py shows what a variable would cost to read."""

import io
import math
import re
from contextlib import suppress
from datetime import datetime, timedelta
from typing import Any

import h5py

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.pypsa.containers.signs import MOST_MEMBERS
from gridcommit.app.readers.pypsa.containers.tables import (
    STATIC,
    Table,
    Tables,
    check_size,
    from_columns,
    is_needed,
    label,
    refuse,
)

COMPONENT = re.compile(rf"({'|'.join(sorted(STATIC, key=len, reverse=True))})(?:_(t_|pw_)?(.+))?")


def read_tables(content: bytes, most_bytes: int) -> Tables:
    if content.startswith(b"CDF"):
        refuse("This is a classic netCDF file. PyPSA writes netCDF-4: export the network with export_to_netcdf.")
    file = h5py.File(io.BytesIO(content), "r")
    if len(file) > MOST_MEMBERS:
        refuse(f"The netCDF file has {len(file):,} variables; the limit is {MOST_MEMBERS:,}.")
    names = list(file)
    if "buses_i" not in names:
        refuse("This is no PyPSA network in netCDF: it has no variable buses_i. Export it with export_to_netcdf.")
    if "scenario" in names:
        return {"scenarios": {"scenario": ["some"]}}
    homes = {name: _table_of(name) for name in names}
    variables = {name: _variable(file, name) for name in names if is_needed(homes[name])}
    check_size(sum(map(_bytes_to_read, variables.values())), most_bytes)
    tables: Tables = {table: {} for table in homes.values()}
    for name, variable in variables.items():
        table = homes[name]
        if "-" not in table:
            column = name.removeprefix(table).removeprefix("_")
            cells = _cells(name, variable)
            tables[table] = {"": cells} | tables[table] if column in ("", "i") else tables[table] | {column: cells}
        elif f"{name}_i" in variables:
            tables[table] = _series(name, variable, _cells(name, variables[f"{name}_i"]))
    tables["network"] = {"": [""]} | {key: [_attribute(file, f"network_{key}")] for key in ("pypsa_version", "srid")}
    return tables


def _table_of(variable: str) -> str:
    if not (found := COMPONENT.fullmatch(variable)):
        return variable.removesuffix("_i") if variable.endswith("_i") else "meta"
    component, form, attribute = found.groups()
    if form == "pw_":
        return f"{component}-{re.sub(r'(_attr)?_i$', '', attribute)}-pw"
    return f"{component}-{attribute.removesuffix('_i')}" if form else component


def _variable(file: Any, name: str) -> Any:
    """HDF5 can take a variable's values from other files, which would be this machine's."""
    variable = file[name] if isinstance(file.get(name, getlink=True), h5py.HardLink) else None
    if not isinstance(variable, h5py.Dataset) or variable.external or variable.is_virtual:
        refuse(f"The variable {shorten(name)} is not held in the netCDF file itself.")
    return variable


def _bytes_to_read(variable: Any) -> int:
    """A chunk is unpacked whole, however little of it is used."""
    cells = max(math.prod(max(1, length) for length in variable.shape), math.prod(variable.chunks or ()))
    return int(cells * max(8, variable.dtype.itemsize))


def _cells(name: str, variable: Any) -> list[Any]:
    if variable.ndim != 1:
        refuse(f"The variable {shorten(name)} must have one dimension, but has {variable.ndim}.")
    if h5py.check_string_dtype(variable.dtype):
        return list(variable.asstr("utf-8")[()])
    cells: list[Any] = _numbers(name, variable).tolist()
    if found := re.fullmatch(r"(days|hours|minutes|seconds) since (.+)", _attribute(variable, "units")):
        with suppress(ValueError, OverflowError):
            return [datetime.fromisoformat(found[2]) + timedelta(**{found[1]: cell}) for cell in cells]
    return cells


def _series(name: str, variable: Any, components: list[Any]) -> Table:
    if variable.ndim != 2 or variable.shape[1] != len(components):
        refuse(f"The variable {shorten(name)} must have a row for each snapshot and a column for each name.")
    columns = zip(map(label, components), _numbers(name, variable).T.tolist())
    return from_columns(name, [("", list(range(len(variable)))), *columns])


def _numbers(name: str, variable: Any) -> Any:
    """With netCDF's packing and its mark for a missing value undone."""
    if variable.dtype.kind not in "biuf":
        refuse(f"The variable {shorten(name)} must hold numbers.")
    stored, attributes = variable[()], variable.attrs
    values = stored.astype(float) * attributes.get("scale_factor", 1) + attributes.get("add_offset", 0)
    values[stored == attributes.get("_FillValue", math.nan)] = math.nan
    return values


def _attribute(holder: Any, key: str) -> str:
    value = holder.attrs.get(key, "")
    value = value.item() if hasattr(value, "item") else value
    return value.decode() if isinstance(value, bytes) else str(value)
