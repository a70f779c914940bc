"""Which columns are demand: one that is all of it, or the regions that make it up."""

from collections.abc import Mapping

from gridcommit.app.tables.cells.sheet import listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.body import is_label
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.series import Series
from gridcommit.app.tables.problem.demand import regions
from gridcommit.app.tables.problem.demand.regions import how_to_choose
from gridcommit.app.tables.problem.demand.roles import DEMAND, Role, is_plain, is_series_header, name_words
from gridcommit.app.tables.spelling.headers import free_header, squash, words
from gridcommit.app.tables.spelling.timestamps import period_number


def choose_demand(series: Series, roles: Mapping[Column, Role]) -> list[Column]:
    loads, sheet = [column for column, role in roles.items() if role == "load"], series.table.sheet
    if chosen := [column for column in loads if column.chosen and DEMAND & set(words(column.title))]:
        return chosen
    if not loads:
        numbers = [column for column in roles if column.has_numbers()]
        advice = how_to_choose(numbers) if numbers else 'Head a column of MW "demand".'
        sheet.fail(f"there is no demand among {listing(column.header for column in series.table.columns)}. {advice}")
    chosen = _choose(series, loads, "supply" in roles.values())
    if len(chosen) > 1:
        plain = all(regions.is_place(column) for column in chosen)
        advice = "" if plain else f" If one is all of it, add {chosen[0].flag_for('demand')}."
        titles = listing((column.header for column in chosen), 30)
        sheet.warn(
            f"demand is the sum of {titles}, read as regions.{advice}", Gravity.GUESS if plain else Gravity.GRAVE
        )
    elif not is_series_header(chosen[0].title):
        chosen[0].warn("was read as demand in MW.")
    return chosen


def _choose(series: Series, loads: list[Column], beside_supply: bool) -> list[Column]:
    if len(loads) == 1:
        return loads
    untitled = [column for column in loads if not column.title]
    if untitled and not any(is_plain(name_words(column.title)) for column in loads):
        untitled[-1].fail(
            f"this column has numbers but no header, and there are others beside it. {how_to_choose(loads)}"
        )
    plain = [column for column in loads if is_plain(name_words(column.title)) and len(squash(column.title)) > 1]
    for best in ({"demand"}, {"load"}):
        exact = [column for column in plain if set(name_words(column.title)) == best]
        exact = [column for column in exact if not free_header(column.title).remark] or exact
        if len(exact) == 1 and len(plain) > 1:
            return exact
    if len(plain) > 1:
        plain[1].fail(f"this column and {quote(plain[0].header)} could each be the demand. {how_to_choose(plain)}")
    if whole := plain or regions.total_among(series, loads):
        return whole
    if len(loads) > 11 and all(is_label(c.head) and period_number(c.head) is not None for c in loads):
        loads[0].fail(f"these headers count periods, but the rows below are not one series. {how_to_choose(loads)}")
    regions.refuse_named_alternatives(loads)
    named = [column for column in loads if DEMAND & {*words(column.title), *words(column.group)}]
    if 0 < len(named) < len(loads):
        other = next(column for column in loads if column not in named)
        other.fail(f"it is not clear if this is demand, as {quote(named[0].header)} is. {how_to_choose(loads)}")
    unplaced = [] if named else [column for column in loads if not regions.is_place(column)]
    if unplaced and (beside_supply or any(min(column.bare_numbers(), default=0) < 0 for column in unplaced)):
        unplaced[0].fail(f"this may be generation or a flow, as well as a region's demand. {how_to_choose(loads)}")
    regions.refuse_overlaps(series, loads)
    return loads
