"""What it costs to start a unit: one figure, hot and cold, hot, warm and cold, or any tiers."""

from gridcommit.app.tables.cells.warnings import Gravity
from gridcommit.app.tables.columns.column import tidy
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.row import Row
from gridcommit.app.tables.problem.units.costs.curves import Points, read_pairs
from gridcommit.app.tables.spelling.measures import EVENT_COST, HOURS, known
from gridcommit.app.tables.spelling.numbers import spelled

_STATES = ("hot", "warm", "cold")
# Starts cost from 30 to 200 per MW, so a fleet with a unit this large has one that costs more than this to start.
_LARGE_MW = 200
_BEYOND_PLAIN = frozenset(
    ("startup_costs", "other_start_cost", "start_fuel", "warm_start_cost", "warm_after", "cold_after")
) | {f"{state}_start_fuel" for state in _STATES}


def settle_starts(roster: Roster) -> None:
    columns = roster.columns
    # "startup_costs" is the contract's list of tiers, and also a plain way to head a column of single costs.
    if "start_cost" in roster and any(":" in c.text and not spelled(c.value) for c in columns["start_cost"].cells):
        columns.setdefault("startup_costs", columns["start_cost"])
        if columns["startup_costs"] is columns["start_cost"]:
            del columns["start_cost"]
    for key, column in columns.items():
        if key.endswith("start_fuel") and column.measure is None and not column.is_blank:
            column.measure = known("MMBtu")
            column.warn("has no unit, and was read as MMBtu.")
    starts = (
        key for key in columns if "start_cost" in key or "start_fuel" in key or key.startswith(("startup_c", "tier"))
    )
    if not any(map(roster.gives, starts)):
        roster.sheet.warn("no start cost column, so starts are free.")
    start, sizes = columns.get("start_cost"), columns["max_mw"].bare_numbers()
    unstated = start and start.measure is None and not start.chosen and roster.dialect is None
    if start and unstated and 0 < max(start.bare_numbers(), default=0) < _LARGE_MW <= max(sizes, default=0):
        advice = f"If it is per MW, add {start.flag_for('start_cost (money/MW)')}."
        start.warn(f"is low for units of this size, and was read as the cost of a start. {advice}", Gravity.GRAVE)


def read_start_costs(row: Row) -> None:
    if not row.roster.has_numbered and _BEYOND_PLAIN.isdisjoint(row.given) and not row.has("start_cost"):
        _put_hot_and_cold(row, row.amount("hot_start_cost", EVENT_COST), row.amount("cold_start_cost", EVENT_COST))
        return
    if tiers := _listed_tiers(row):
        return
    hot, warm, cold = (_cost(row, state) for state in _STATES)
    warm_after = row.amount("warm_after", HOURS) if warm is not None else None
    if cold is not None and row.has("cold_after"):
        tiers = [(0, hot or 0), *([(warm_after, warm)] if warm_after is not None and warm is not None else [])]
        tiers.append((row.amount("cold_after", HOURS) or 0, cold))
    elif warm is not None and warm_after is not None:
        tiers = [(0, hot or 0), (warm_after, warm)]
        if cold is not None and row.has("cold_start_hours"):
            tiers.append((row.amount("cold_start_hours", HOURS) or 0, cold))
        elif cold is not None:
            row.fail("cold_start_cost", "say after how many hours off a start is cold, in a column cold_after_hours.")
    if warm is not None and warm_after is None:
        row.note("the warm start cost was not used, as no column warm_after_hours says when it applies")
    if tiers:
        row.note("warm and cold start times were read as the hours off after which those costs apply")
        # Of tiers that begin together, only the colder can ever apply.
        _put_tiers(row, list(dict(tiers).items()), "cold_start_cost")
    else:
        _put_hot_and_cold(row, hot, cold)


def _cost(row: Row, state: str) -> float | None:
    """Money and fuel together. A cost given for every start stands in where the state has none of its own."""
    money, fuel = (f"{state}_start_{kind}" for kind in ("cost", "fuel"))
    if state != "hot" and not row.has(money) and not row.has(fuel):
        return None
    if state == "hot" and row.has(money) and row.has("start_cost") and not row.has(fuel):
        row.fail("start_cost", "give a start cost or a hot start cost, not both.")
    keys = (money if row.has(money) else "start_cost", fuel if row.has(fuel) else "start_fuel", "other_start_cost")
    parts = [amount for key in keys if (amount := row.amount(key, EVENT_COST)) is not None]
    return None if not parts else parts[0] if len(parts) == 1 else tidy(sum(parts))


def _put_hot_and_cold(row: Row, hot: float | None, cold: float | None) -> None:
    row.put("hot_start_cost", hot, "hot_start_cost" if row.has("hot_start_cost") else "start_cost")
    row.put("cold_start_cost", cold)
    row.put("cold_start_hours", row.amount("cold_start_hours", HOURS))
    if hot is None and cold is not None:
        row.note("there is a cold start cost but no hot one, so hot starts are free")
    elif hot is None:
        row.note_if_empty("hot_start_cost" if "hot_start_cost" in row.roster else "start_cost", "starts are free")
    elif cold is None:
        row.note_if_empty("cold_start_cost", "a cold start costs what a hot one does")
    if cold is not None and cold != hot and not row.has("cold_start_hours"):
        row.note("no cold_start_hours, so a start is cold after any time off beyond min_down_hours")


def _listed_tiers(row: Row) -> Points:
    tiers: Points = []
    source = "startup_costs"
    if row.has(source):
        single = row.amount(source, EVENT_COST) if spelled(row.text(source)) else None
        tiers = [(0, single)] if single is not None else read_pairs(row, source, "0: 300; 8: 600")
    for number in [] if tiers or not row.roster.has_numbered else row.roster.numbered("tier_cost"):
        if (cost := row.amount(key := f"tier_cost {number}", EVENT_COST)) is not None:
            after = row.amount(f"tier_after {number}", HOURS)
            if after is None and tiers:
                row.fail(key, f"say after how many hours off this applies, in a column start_after_{number}.")
            source = key if not tiers else source
            tiers.append((after or 0, cost))
    if tiers:
        for key in ("start_cost", "hot_start_cost", "cold_start_cost"):
            if row.amount(key, EVENT_COST):
                row.fail(key, "give start tiers or hot and cold start costs, not both.")
        _put_tiers(row, tiers, source)
    return tiers


def _put_tiers(row: Row, tiers: Points, source: str) -> None:
    row.put("startup_costs", [{"after_hours": after, "cost": cost} for after, cost in tiers], source)
