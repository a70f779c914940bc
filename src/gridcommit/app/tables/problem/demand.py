"""The demand table: which of its columns are demand, which reserve, and which something else."""

import math
import re
from dataclasses import dataclass, field

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.columns.column import Column, tidy
from gridcommit.app.tables.columns.series import Series, amounts, settle_unit
from gridcommit.app.tables.columns.table import is_label
from gridcommit.app.tables.problem.regions import RENAME, refuse_named_alternatives, refuse_overlaps, total_among
from gridcommit.app.tables.spelling.headers import free_header, squash, words
from gridcommit.app.tables.spelling.measures import POWER, known
from gridcommit.app.tables.spelling.timestamps import period_number


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


_DEMAND = _vocabulary(
    "demand demands totaldemand load loads totalload consumption last bedarf verbrauch demanda demande charge carga pd"
)
_WHOLE = _vocabulary("total system sum overall gesamt gross value values power p d l pl mw")
_QUALIFIERS = _vocabulary("forecast forecasted hourly electric electricity electrical net day ahead da t of in")
_OTHER = _vocabulary(
    "price prices lmp cost tariff temp temperature humidity speed irradiance ghi weather cloud frequency holiday "
    "weekday weekend week dow season quarter flag dst weight weighting weightings objective import imports export "
    "exports interchange flow generation gen supply capacity available availability emissions error storage battery "
    "rrp mvar reactive q qd down cumulative"
)
_RESERVE = re.compile(r"reserves?|spin(ning)?|sr|res|rsv|regelleistung|reserva")
_RENEWABLE = re.compile(r"wind(farm|park|power)?|solar|(rt)?pv|csp|photovoltaics?|renewables?|vre|hydro|o(n|ff)shore")


@dataclass
class Demand:
    mw: list[float]
    column: Column
    is_net: bool = False
    reserve: list[Column] = field(default_factory=list)
    renewables: list[Column] = field(default_factory=list)


def is_series_header(title: str) -> bool:
    said = _words(title)
    return not said or _is_plain(said) or bool(_DEMAND & set(said)) or any(map(_RESERVE.fullmatch, said))


def read_demand(series: Series, columns: list[Column]) -> Demand:
    roles: dict[str, list[Column]] = {role: [] for role in ("reserve", "renewable", "other", "load")}
    for column in columns:
        roles[_role(column)].append(column)
    loads, sheet = roles["load"], series.table.sheet
    if not loads:
        found = listing(column.title for column in series.table.columns)
        sheet.fail(f'there is no demand among {found}. Head a column of MW "demand".')
    chosen = _choose(series, loads)
    used = set(chosen)
    if ignored := [c.title or "a column without a header" for c in roles["other"] + loads if c not in used]:
        sheet.warn(f"ignored {listing(ignored, 30)}.")
    if len(chosen) > 1:
        sheet.warn(f"demand is the sum of {listing((column.title for column in chosen), 30)}, read as regions.")
    elif not is_series_header(chosen[0].title):
        chosen[0].warn("was read as demand in MW.")
    parts = [amounts(series, column) for column in chosen]
    total = parts[0] if len(parts) == 1 else [tidy(math.fsum(values)) for values in zip(*parts)]
    is_net = bool({"net", "residual"} & set(words(chosen[0].title)))
    return Demand(total, chosen[0], is_net, roles["reserve"], roles["renewable"])


def read_reserve(series: Series, demand: Demand) -> list[float]:
    columns = demand.reserve
    if len(columns) > 1:
        columns[1].fail(f"this column and {quote(columns[0].title)} both give reserve. Keep one, or add them up.")
    column = columns[0]
    settle_unit(series, column)
    small = 0 < max(column.bare_numbers(), default=0) <= 1
    if small and column.measure == known("%"):
        column.fail("the header says %, but no value is above 1. Write 10 for 10%, or head it reserve_fraction.")
    if column.measure is None and small and max(demand.mw) > 20:
        column.measure = known("pu")
        column.warn("was read as reserve, as a fraction of demand.")
    elif column.measure is None:
        column.warn("was read as the spinning reserve needed, in MW.")
    return amounts(series, column, demand.mw)


def _words(title: str) -> list[str]:
    return words(free_header(title).name)


def _is_plain(said: list[str]) -> bool:
    """Whether a header names the whole demand, and no part of it."""
    return bool((_DEMAND | _WHOLE) & set(said)) and set(said) <= _DEMAND | _WHOLE | _QUALIFIERS


def _role(column: Column) -> str:
    header = free_header(column.title)
    said = {*words(header.name), *words(header.remark), *words(column.group)}
    if any(_RENEWABLE.fullmatch(word) or _RESERVE.fullmatch(word) for word in said):
        said -= {"generation", "gen", "supply", "available", "availability"}
    about_demand = bool(_DEMAND & said)
    if not (column.has_numbers() or column.has_errors()):
        return "load" if _is_plain(words(header.name)) else "other"
    if (
        not POWER.accepts(header.measure)
        or (said & _OTHER and not about_demand)
        or said & {"price", "reactive", "mvar"}
    ):
        return "other"
    if header.remark.lower().strip() in ("°c", "°f", "m/s", "w/m2", "hz") or "windspeed" in said:
        return "other"
    if any(map(_RESERVE.fullmatch, said)) and not (about_demand and "res" in said):
        if ("res" in said and len(said) == 1) or (about_demand and header.measure != known("%")):
            column.fail('it is not clear what this is. Head it "demand", "reserve" or "renewables".')
        return "reserve"
    if any(map(_RENEWABLE.fullmatch, said)) and not about_demand:
        return "renewable"
    return "other" if header.measure and header.measure.dimension.share else "load"


def _choose(series: Series, loads: list[Column]) -> list[Column]:
    """The one column that is all of demand, or else the regions that make it up."""
    if len(loads) == 1:
        return loads
    untitled = [column for column in loads if not column.title]
    if untitled and not any(_is_plain(_words(column.title)) for column in loads):
        untitled[-1].fail(f"this column has numbers but no header, and there are others beside it. {RENAME}")
    plain = [column for column in loads if _is_plain(_words(column.title)) and len(squash(column.title)) > 1]
    for best in ({"demand"}, {"load"}):
        if len(exact := [column for column in plain if set(_words(column.title)) == best]) == 1 and len(plain) > 1:
            return exact
    if len(plain) > 1:
        plain[1].fail(f"this column and {quote(plain[0].title)} could each be the demand. {RENAME}")
    if whole := plain or total_among(series, loads):
        return whole
    if len(loads) > 11 and all(is_label(c.head) and period_number(c.head) is not None for c in loads):
        loads[0].fail("these headers count periods, but the rows below are not one series. Keep one row of demand.")
    refuse_named_alternatives(loads)
    named = [column for column in loads if _DEMAND & {*words(column.title), *words(column.group)}]
    if 0 < len(named) < len(loads):
        other = next(column for column in loads if column not in named)
        other.fail(
            f'it is not clear if this is demand, as {quote(named[0].title)} is. Add "load" to its header, or remove it.'
        )
    refuse_overlaps(series, loads)
    return loads
