"""Series that belong to one plant: a renewable's output, and a unit's availability and fixed status."""

import re
from collections.abc import Iterator

from gridcommit.app.tables.cells.sheet import Sheet, listing, quote
from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.columns.roster import Plant, Roster, Row, find_roster
from gridcommit.app.tables.columns.series import Series, aligned, amounts, read_series, settle_unit
from gridcommit.app.tables.columns.table import HEADER_SEARCH_ROWS, is_label
from gridcommit.app.tables.columns.timecolumns import time_kind
from gridcommit.app.tables.columns.timeline import Timeline
from gridcommit.app.tables.columns.vocabulary import meaning
from gridcommit.app.tables.problem.units.thermal import read_labels
from gridcommit.app.tables.spelling.headers import free_header, readings, squash
from gridcommit.app.tables.spelling.measures import ENERGY_COST, POWER, known
from gridcommit.app.tables.spelling.timestamps import period_number

_SUFFIXES = {
    "max_mw": re.compile("p?max(imum)?|forecast|output|generation|power|values?|profile|cf|capacityfactor"),
    "min_mw": re.compile("p?min(imum)?|musttake"),
    "available_mw": re.compile("avail(able|ability)?(capacity)?|derated"),
    "fixed_status": re.compile("(fixed)?status|commitment"),
}
_WEATHER = ("wind", "solar", "pv", "onwind", "offwind")


class Fleet:
    """The units and renewables by name, as series are added to them."""

    def __init__(self, units: list[Plant], timeline: Timeline) -> None:
        self.units, self.timeline = units, timeline
        self.renewables: list[Plant] = []
        self.unit_named = {unit.keys["name"]: unit for unit in units}
        self._renewable_named: dict[str, Plant] = {}
        self._given: dict[tuple[str, str], Column] = {}

    def read_renewables(self, sheet: Sheet) -> None:
        """A row for each plant, or a column for each."""
        if not _lists_plants(sheet):
            self.read_profiles(sheet, "max_mw")
            return
        roster = Roster(find_roster(sheet), self.timeline.hours)
        for plant in roster.plants(_read_renewable):
            self.renewables.append(plant)
            self._renewable_named[plant.keys["name"]] = plant
        roster.report()

    def read_profiles(self, sheet: Sheet, key: str) -> None:
        """A column for each plant. It gives `key`, unless its header names another after the plant."""
        series = aligned(read_series(sheet, lambda title: self.owner(title) is not None), self.timeline)
        ignored = []
        for column in series.columns:
            owner = self.owner(column.title)
            if owner is None and not (column.has_numbers() and POWER.accepts(free_header(column.title).measure)):
                ignored += [] if column.is_blank else [column.title]
            elif owner is None and key != "max_mw":
                column.fail("there is no unit of this name.")
            else:
                name, stated = owner or self._new_owner(column, series)
                self.add(series, column, name, stated or key)
        if ignored:
            sheet.warn(f"ignored {listing(ignored)}.")

    def owner(self, title: str) -> tuple[str, str | None] | None:
        """The known plant that a header names, and the key that follows the name."""
        return next(((name, key) for name, key in _splits(title) if self._plant(name)), None)

    def add_renewable(self, series: Series, column: Column) -> None:
        name, key = self._new_owner(column, series)
        self.add(series, column, name, key or "max_mw")

    def add(self, series: Series, column: Column, name: str, key: str) -> None:
        if column.is_blank:
            return
        plant = self._plant(name)
        assert plant is not None
        is_unit = name in self.unit_named
        key = {"max_mw": "available_mw"}.get(key, key) if is_unit else {"available_mw": "max_mw"}.get(key, key)
        if key == ("min_mw" if is_unit else "fixed_status"):
            column.fail(f"{quote(name)} is a {'unit' if is_unit else 'renewable'}, which has no series {key}.")
        if (other := self._given.setdefault((name, key), column)) is not column:
            column.fail(f"{key} of {quote(name)} is also given in {other.where()}.")
        if key == "fixed_status":
            plant.keys[key] = [column.flag(index) for index in range(len(self.timeline))]
        else:
            plant.keys[key] = self._output(series, column, plant, key)
        plant.origins[key] = column

    def check(self) -> None:
        for plant in self.renewables:
            if "max_mw" not in plant.keys and plant.row:
                plant.row.fail(
                    "max_mw", "max_mw is missing. Give a number, or a column of its name among the profiles."
                )
        steady = [
            plant
            for plant in self.units + self.renewables
            if squash(plant.keys.get("fuel", "")) in _WEATHER
            and not any(isinstance(plant.keys.get(key), list) for key in ("max_mw", "available_mw"))
        ]
        if steady and steady[0].row:
            names = listing(plant.keys["name"] for plant in steady)
            steady[0].row.roster.sheet.warn(f"no profile for {names}, so wind or sun gives max_mw in every period.")

    def _plant(self, name: str) -> Plant | None:
        return self.unit_named.get(name) or self._renewable_named.get(name)

    def _new_owner(self, column: Column, series: Series) -> tuple[str, str | None]:
        splits = [(name, key) for name, key in _splits(column.title) if key in ("min_mw", "max_mw")]
        name, key = splits[0] if splits else (free_header(column.title).name, None)
        if squash(name) in ("total", "sum") and len(series.columns) > 1:
            column.fail("a total would count its parts twice. Remove it, or the other columns.")
        name = name if name and name != "values" else "renewable"
        if name not in self._renewable_named:
            self._renewable_named[name] = Plant({"name": name})
            self.renewables.append(self._renewable_named[name])
        return name, key

    def _output(self, series: Series, column: Column, plant: Plant, key: str) -> list[float]:
        rated = plant.row.factors.get("capacity") if plant.row else None
        # The name itself may look like a unit, as "Block 2 kW" does.
        settle_unit(series, column, column.title.removeprefix(plant.keys["name"]).strip(" _:.-"))
        if column.measure is None and 0 < max(column.bare_numbers(), default=0) <= 1 and (rated is None or rated > 1):
            column.measure = known("pu" if rated else "MW")
            column.warn("never exceeds 1, and was read as a share of capacity." if rated else "never exceeds 1 MW. "
                        "If it is a share of capacity, give it in MW.")  # fmt: skip
        column.measure = column.measure or known("MW")
        values = amounts(series, column, [rated] * len(self.timeline) if rated else None, _blank(key, rated))
        derate = plant.keys.get(key) if key == "available_mw" else None
        if derate is None:
            return values
        return list(map(min, values, derate if isinstance(derate, list) else [derate] * len(values)))


def _blank(key: str, rated: float | None) -> float | None:
    """What an empty cell stands for. A renewable's forecast may have none."""
    return {"available_mw": rated, "min_mw": 0.0}.get(key)


def _splits(title: str) -> Iterator[tuple[str, str | None]]:
    """Each way to read a header as a plant's name, and perhaps a key."""
    yield title, None
    texts = [title, *(header.name for header in readings(title))]
    for text in texts:
        for gap in reversed(list(re.finditer(r"[\s_:.]+", text[:300]))):
            rests = [squash(header.name) for header in readings(text[gap.end() :])]
            key = next((key for key, pattern in _SUFFIXES.items() if any(map(pattern.fullmatch, rests))), None)
            if key:
                yield text[: gap.start()], key
    yield from ((text, None) for text in texts[1:])


def _lists_plants(sheet: Sheet) -> bool:
    for row in sheet.rows[:HEADER_SEARCH_ROWS]:
        titles = [cell.text for cell in row[:60] if is_label(cell)]
        keys = {found.key for title in titles if (found := meaning(title))}
        timed = any(time_kind(title) not in (None, "count") for title in titles)
        if keys & {"name", "plant", "unique_id", "id"} and keys & {"max_mw", "capacity", "cost_linear", "fuel"}:
            return not timed and not any(period_number(cell) == 1 for cell in row)
    return False


def _read_renewable(row: Row) -> None:
    row.factors["capacity"] = row.amount("max_mw", POWER)
    row.put("max_mw", row.factors["capacity"])
    row.put("min_mw", row.amount("min_mw", POWER))
    source = next((key for key in ("cost_linear", "cost", "vom") if row.has(key)), "cost_linear")
    row.put("cost_linear", row.amount(source, ENERGY_COST), source)
    read_labels(row)
