"""Tables with a row for each period, and a column for each series of a plant or another part."""

from collections.abc import Mapping

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.periods.series import Series, aligned, amounts, read_series, settle_unit
from gridcommit.app.tables.columns.row import Part
from gridcommit.app.tables.problem.lists.layouts import LAYOUTS
from gridcommit.app.tables.problem.parts import PLANTS, Parts
from gridcommit.app.tables.problem.series.owners import Owner, output_key, owners, splits
from gridcommit.app.tables.problem.series.rows import quantity_of, values_of
from gridcommit.app.tables.spelling.headers import free_header, readings, squash
from gridcommit.app.tables.spelling.measures import POWER, known


class Profiles:
    def __init__(self, parts: Parts, earlier: Mapping[str, Part]) -> None:
        """A new renewable takes its bus, cost and labels from the `earlier` one of its name."""
        self.parts, self._earlier = parts, earlier
        self._given: dict[tuple[Part, str], Column] = {}

    def read(self, sheet: Sheet, key: str) -> None:
        """A plant's column gives `key`, unless its header names another after the plant."""
        timeline = self.parts.timeline
        own = read_series(sheet, lambda title: bool(owners(self.parts, title)), ends=timeline.ends)
        series, ignored = aligned(own, timeline), []
        for column in series.columns:
            if owner := self.owner(column):
                self.add(series, column, owner, key)
            elif not (column.has_numbers() and POWER.accepts(free_header(column.title).measure)):
                ignored += [] if column.is_blank else [column.header]
            elif key != "max_mw":
                column.fail(f"there is no unit of this name. Give its name with {column.flag_for('NAME')}.")
            else:
                self.add_renewable(series, column)
        if ignored:
            sheet.warn(f"ignored {listing(ignored)}.", Gravity.ASIDE)

    def owner(self, column: Column) -> Owner | None:
        found = owners(self.parts, column.title)
        if len(found) > 1 and found[0].key is None and found[0].table in PLANTS:
            return found[0]
        if len(found) > 1:
            tables = " and the ".join(owner.table for owner in found)
            column.fail(f"both the {tables} have {quote(found[0].part.name)}. Name its key too, or use a series table.")
        return found[0] if found else None

    def add_renewable(self, series: Series, column: Column) -> None:
        stated = ((name, key) for name, rest in splits(column.title) if rest and (key := output_key(rest)))
        name, key = next((each for each in stated if each[1] in ("min_mw", "max_mw")), (None, None))
        name = name or free_header(column.title).name
        if squash(name) in ("total", "sum") and len(series.columns) > 1:
            column.fail(f"a total would count its parts twice. Drop it with {column.flag_for('ignore')}.")
        name = name if name and name != "values" else "renewable"
        if name not in self.parts.named["renewables"]:
            earlier = self._earlier[name].keys if name in self._earlier else {}
            kept = {key: value for key, value in earlier.items() if key not in ("min_mw", "max_mw")}
            self.parts.extend("renewables", [Part(kept | {"name": name})])
        self.add(series, column, Owner("renewables", self.parts.named["renewables"][name], key), "max_mw")

    def add(self, series: Series, column: Column, owner: Owner, plant_key: str = "max_mw") -> None:
        if column.is_blank:
            return
        part, key = owner.part, _settled_key(column, owner, plant_key)
        if (other := self._given.setdefault((part, key), column)) is not column:
            column.fail(f"{key} of {quote(part.name)} is also given in {other.where()}.")
        # The name itself may look like a unit, as "Block 2 kW" does.
        rest = column.title.removeprefix(part.name).strip(" _:.-")
        if key == "fixed_status" or quantity_of(owner.table, key) is not POWER:
            column.measure = next((header.measure for header in readings(rest) if header.measure and rest != key), None)
            part.keys[key] = values_of(column, owner.table, part, key, series.timeline.hours)
        else:
            settle_unit(series, column, rest)
            part.keys[key] = _power(series, column, part, key)
        part.origins[key] = column

    def check(self) -> None:
        for plant in self.parts.lists["renewables"]:
            if "max_mw" not in plant.keys and plant.row:
                plant.row.fail(
                    "max_mw", "max_mw is missing. Give a number, or a column of its name among the profiles."
                )
        profiled = {plant.name for plant, key in self._given if key in ("max_mw", "available_mw")}
        if steady := [plant for plant in self.parts.unsteady if plant.name not in profiled and _is_steady(plant)]:
            _warn(steady, "no profile for {}, so wind, sun or water gives max_mw in every period. Give each a column "
                  "in a renewables table, or a reservoir a row in a storage table.")  # fmt: skip
        stores = [store for store in self.parts.lists["storage"] if store.row and store.keys.get("charge_mw") == 0]
        if dry := [store for store in stores if "inflow_mw" not in store.keys and "final_mwh" not in store.keys]:
            _warn(dry, "no pump and no inflow for {}, which must end as full as it began and so gives nothing.")


def _is_steady(plant: Part) -> bool:
    return not isinstance(plant.keys["max_mw"], list) and plant.keys["max_mw"] > 0


def _warn(plants: list[Part], text: str) -> None:
    assert plants[0].row
    plants[0].row.roster.sheet.warn(text.format(listing(plant.name for plant in plants)), Gravity.GRAVE)


def _settled_key(column: Column, owner: Owner, plant_key: str) -> str:
    if owner.table not in ("units", "renewables"):
        return owner.key or LAYOUTS[owner.table].bare_series or column.fail("say if this is its min or its max.")
    key, is_unit = owner.key or plant_key, owner.table == "units"
    key = {"max_mw": "available_mw"}.get(key, key) if is_unit else {"available_mw": "max_mw"}.get(key, key)
    if key == ("min_mw" if is_unit else "fixed_status"):
        column.fail(f"{quote(owner.part.name)} is a {'unit' if is_unit else 'renewable'}, which has no series {key}.")
    return key


def _power(series: Series, column: Column, part: Part, key: str) -> list[float]:
    size = part.row.factors.get("capacity") if part.row else part.keys.get("max_mw")
    rated = None if isinstance(size, list) else size
    small = column.measure is None and 0 < max(column.bare_numbers(), default=0) <= 1
    if small and key != "demand_mw" and (rated is None or rated > 1):
        column.measure = known("pu" if rated else "MW")
        if rated:
            column.warn("never exceeds 1, and was read as a share of capacity.")
        else:
            column.warn("never exceeds 1 MW. If it is a share of capacity, give it in MW.", Gravity.GRAVE)
    column.measure = column.measure or known("MW")
    # What an empty cell stands for. A renewable's forecast may have none.
    blank = {"available_mw": rated, "min_mw": 0.0}.get(key)
    values = amounts(series, column, [rated] * len(series.timeline) if rated else None, blank)
    derate = part.keys.get(key) if key == "available_mw" and part.row else None
    if derate is None:
        return values
    return list(map(min, values, derate if isinstance(derate, list) else [derate] * len(values)))
