"""Cost curves: points in one cell or in numbered columns, offer blocks, and heat rate curves."""

import math
import re
from itertools import accumulate, pairwise

from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.columns.column import Column, tidy
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.problem.units.costs.meanings import HOW_TO_PRICE
from gridcommit.app.tables.spelling.measures import ENERGY_COST, HEAT_RATE, HOURLY_COST, NUMBER, POWER, known

Points = list[tuple[float, float]]
_END_ROUNDING = 1e-3


def settle_curves(roster: Roster) -> None:
    outputs = [roster.columns[f"point_mw {number}"] for number in roster.numbered("point_mw")]
    shares = [column for column in outputs if "pct" in column.title.lower() or column.measure == known("%")]
    fractions = max((size for column in shares for size in column.bare_numbers()), default=0) <= 1
    for column in shares:
        column.measure = known("pu" if fractions else "%")
    for number in roster.numbered("point_cost"):
        unit = roster.columns[f"point_cost {number}"].measure
        if not HOURLY_COST.accepts(unit) and ENERGY_COST.accepts(unit):
            roster.columns[f"point_price {number}"] = roster.columns.pop(f"point_cost {number}")


def read_pairs(row: Row, key: str, example: str) -> Points:
    """A cell such as `100: 2500; 250: 5600`, `(100, 2500), (250, 5600)` or the key's JSON."""
    text = re.sub(r"""["']?(?:mw|cost|after_hours)["']?\s*:""", "", row.text(key) or "")
    groups = re.findall(r"[(\[{]([^(\[{}\])]*)[)\]}]", text) or re.split(r"[;|\n]|,\s(?=[^:]+:)", text)
    parts = [re.split(r"[:=@;]" if re.search("[:=@;]", group) else r",\s*|\s+", group.strip()) for group in groups]
    parts = [pair for pair in parts if pair != [""]]
    backwards = re.search(r"""\{\s*["']cost""", row.text(key) or "")
    if backwards or not parts or any(len(pair) != 2 or not all(map(str.strip, pair)) for pair in parts):
        row.fail(key, f"{quote(row.text(key) or '')} is not a list of pairs such as {example}.")
    source = row.roster.columns[key]
    cells = [source.cells[row.index]._replace(value=part.strip()) for pair in parts for part in pair]
    numbers = Column(source.sheet, source.title, cells, source.head, table_mark=source.table_mark)
    values = [numbers.amount(at, NUMBER, {}) or 0 for at in range(len(cells))]
    return list(zip(values[::2], values[1::2]))


def read_curve(row: Row, coefficients: dict[str, float | None], vom: float, no_load_fuel: float | None) -> bool:
    """Gives the unit a `cost_curve` if its row has one. `no_load_fuel` is in money."""
    if not row.roster.has_numbered and not row.has("cost_curve"):
        return False
    numbers = [number for number in row.roster.numbered("point_mw") if row.has(f"point_mw {number}")]
    kinds = ("point_cost", "point_price", "point_heat_rate", "point_incremental_heat_rate")
    priced = [key for kind in kinds for number in row.roster.numbered(kind) if row.has(key := f"{kind} {number}")]
    if not priced and not row.has("cost_curve"):
        return False
    source = "cost_curve" if row.has("cost_curve") else priced[0]
    if "heat_rate" in source and (row.fuel_price == 0 or (row.lenient and row.fuel_price is None)):
        return False
    idle = [cost for cost in (coefficients["cost_constant"], no_load_fuel) if cost is not None]
    constant, from_idle = sum(idle), "price" in source or "incremental" in source
    if (
        coefficients["cost_linear"]
        or coefficients["cost_quadratic"]
        or (coefficients["cost_constant"] and not from_idle)
    ):
        row.fail(source, "give a cost curve or cost coefficients, not both.")
    if source == "cost_curve":
        points = read_pairs(row, source, "100: 2500; 250: 5600")
    else:
        for key in priced:
            if (number := key.partition(" ")[2]) not in numbers:
                row.fail(key, f"point {number} of the curve has no output. Give it in a column mw_{number}.")
        outputs = {number: row.amount(f"point_mw {number}", POWER) or 0 for number in numbers}
        if "price" in source:
            points = _blocks(row, outputs, constant)
        else:
            points = _points(row, outputs, [(0.0, constant)] if from_idle and idle else [])
    if vom:
        row.note("variable O&M was added to the cost curve")
    row.put(
        "cost_curve",
        [{"mw": mw, "cost": tidy(cost + vom * mw) if vom else cost} for mw, cost in _fit(row, points)],
        source,
    )
    return True


def _points(row: Row, outputs: dict[str, float], points: Points) -> Points:
    """`points` has the cost at 0 MW, where incremental heat rates start from there."""
    for number, mw in outputs.items():
        if not mw and points and points[-1][0]:  # Bands that a unit does not have are filled with 0.
            continue
        cost = row.amount(f"point_cost {number}", HOURLY_COST)
        if cost is None:
            cost = _fuel_cost(row, number, mw, points)
        points.append((mw, cost))
    return points


def _fuel_cost(row: Row, number: str, mw: float, earlier: Points) -> float:
    average = row.amount(f"point_heat_rate {number}", HEAT_RATE)
    extra = row.amount(f"point_incremental_heat_rate {number}", HEAT_RATE) if average is None else None
    if average is None and (extra is None or not earlier):
        row.fail(f"point_mw {number}", f"point {number} of the curve has no cost, average heat rate or no-load heat.")
    if row.fuel_price is None:
        row.fail("fuel_price", f"the fuel price is missing, so the cost of fuel is not known. {HOW_TO_PRICE}")
    row.note("the cost curve is the heat rate curve × fuel price")
    if average is not None:
        return tidy(average * mw * row.fuel_price)
    last_mw, last_cost = earlier[-1]
    return tidy(last_cost + (extra or 0) * (mw - last_mw) * row.fuel_price)


def _blocks(row: Row, outputs: dict[str, float], no_load: float) -> Points:
    """An offer: each price holds from the end of the block before, and the first from 0 MW."""
    ends, capacity = list(outputs.values()), row.part.keys["max_mw"]
    if math.isclose(ends[-1], capacity, rel_tol=_END_ROUNDING):
        row.note("each offer block's MW was read as the output at which it ends, and the first starts at 0 MW")
    elif math.isclose(sum(ends), capacity, rel_tol=_END_ROUNDING):
        row.note("each offer block's MW was read as its width, and the first starts at 0 MW")
        ends = list(accumulate(ends))
    else:
        row.fail(f"point_mw {next(iter(outputs))}", f"the blocks neither end at nor add up to max_mw, {capacity:g}.")
    points = [(0.0, no_load)]
    for number, end in zip(outputs, ends):
        if (price := row.amount(f"point_price {number}", ENERGY_COST)) is None:
            row.fail(f"point_price {number}", f"block {number} has no price.")
        points.append((end, tidy(points[-1][1] + price * (end - points[-1][0]))))
    return points


def _fit(row: Row, points: Points) -> Points:
    """The curve from `min_mw` to `max_mw`. One that falls short of them is left for validation to refuse."""
    low, high = row.part.keys["min_mw"], row.part.keys["max_mw"]
    points = [point for at, point in enumerate(points) if not at or point != points[at - 1]]
    for at, end in ((0, low), (-1, high)):
        if 1e-6 < abs(points[at][0] - end) <= _END_ROUNDING * high:
            row.note("an end of the cost curve was moved by under 0.1% to meet min_mw or max_mw")
            points[at] = (end, points[at][1])
    (first, _), (last, _) = points[0], points[-1]
    rising = all(left[0] < right[0] for left, right in pairwise(points))
    if rising and first <= low <= high <= last and (first < low - 1e-6 or last > high + 1e-6):
        row.note("the cost curve was cut to the range from min_mw to max_mw")
        outputs = sorted({low, high, *(mw for mw, _ in points if low < mw < high)})
        return [(mw, _interpolate(points, mw)) for mw in outputs]
    return points


def _interpolate(points: Points, mw: float) -> float:
    (left, cheap), (right, dear) = next(pair for pair in pairwise(points) if mw <= pair[1][0])
    return tidy(cheap + (dear - cheap) * (mw - left) / (right - left))
