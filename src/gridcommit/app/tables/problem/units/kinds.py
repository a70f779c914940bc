"""Tells the rows of a units table that are no thermal units: stores, and wind, sun and water."""

import re
from enum import Enum
from functools import lru_cache

from gridcommit.app.tables.cells.sheet import quote
from gridcommit.app.tables.columns.roster import Roster
from gridcommit.app.tables.columns.row import Part, Row
from gridcommit.app.tables.spelling.headers import words
from gridcommit.app.tables.spelling.numbers import spelled


class Kind(Enum):
    UNIT = "unit"
    STORE = "store"
    WEATHER = "renewable"
    HYDRO = "hydro"
    IGNORED = "ignore"


# For each kind, the words that tell it even in a name, and the codes that tell it only in a label.
_WORDS = {
    Kind.STORE: (
        r"batter(y|ies|ie|ia)\w*|bess|storage|pumped\w*|\w*speicher\w*|flywheel|caes",
        "bat|bats?|batt|ess|es|stor|store|pump|phs|psh|psp|ps|hphs|mwh|lithium|liion|bevs",
    ),
    Kind.WEATHER: (
        r"(on|off)?wind(farm|park|power|kraft|energie|onshore|offshore)?|solar(pv|park|farm)?|(rt|u|d|du)?pv|csp"
        r"|photovolta\w+|eoli\w+|solaire",
        "win|wnd|wt|wton|wtof|sun|phot|vre|tidal|wave|o(n|ff)shore",
    ),
    Kind.HYDRO: (
        r"hydro(power|electric\w*)?|hydraul\w+|hidro\w*|(lauf)?wasser\w*|ror|reservoir",
        "water|wat|hy|hyd|hdam|hror|river|dam",
    ),
}
_IN_NAMES = {kind: re.compile(plain) for kind, (plain, _) in _WORDS.items()}
_IN_LABELS = {kind: re.compile("|".join(both)) for kind, both in _WORDS.items()}
_ANY_NAME = re.compile("|".join(plain for plain, _ in _WORDS.values()))
_BURNS = re.compile("ccs|capture|gas|ng|coal|oil|diesel|lignite")
_STATED = {kind.value: kind for kind in Kind} | {"thermal": Kind.UNIT, "storage": Kind.STORE}
# Columns in which a figure above 0 tells a row's kind.
_MARKS = {
    Kind.STORE: ("stor", "pumploadmw", "pumpload", "storageroundtripefficiency", "roundtripefficiency", "chargemw"),
    Kind.WEATHER: ("vre",),
    Kind.HYDRO: ("hydro",),
}
_COMMITMENT = (
    *("min_mw", "cost_quadratic", "cost_constant", "cost_curve", "cost_adder", "fixed_status"),
    *("hot_start_cost", "cold_start_cost", "shutdown_cost"),
)
_KEPT = ("name", "bus", "max_mw", "cost_linear", "fuel", "tags")


@lru_cache(maxsize=1024)
def labelled_kind(label: str) -> Kind | None:
    return _kind(label, _IN_LABELS)


def named_kind(name: str) -> Kind | None:
    return _kind(name, _IN_NAMES) if _ANY_NAME.search(name[:200].lower()) else None


def _kind(text: str, patterns: dict[Kind, re.Pattern[str]]) -> Kind | None:
    said = words(text)
    if any(map(_BURNS.fullmatch, said)):
        return None
    return next((kind for kind, pattern in patterns.items() if any(map(pattern.fullmatch, said))), None)


def stated_kind(row: Row) -> Kind | None:
    """By the column `kind`, which may also hold a label such as CCGT."""
    return _STATED.get((row.text("kind") or "").lower())


def labelled_kinds(roster: Roster) -> list[Kind | None]:
    """Each row's kind by its fuel, its type or a mark. A store's label wins, as pumped storage runs on water."""
    found: list[set[Kind | None]] = [set() for _ in roster.names]
    for column in roster.table.columns:
        meant = roster.vocabulary.meaning(column.title, column.group)
        if meant and meant.key in ("fuel", "technology", "kind") and not column.is_blank:
            for kinds, cell in zip(found, column.cells):
                kinds.add(labelled_kind(cell.text))
    for kind, headers in _MARKS.items():
        for column in filter(None, map(roster.headed, headers)):
            for kinds, cell in zip(found, column.cells):
                kinds.add(kind if (number := spelled(cell.value)) and number.likely > 0 else None)
    return [next((kind for kind in _WORDS if kind in kinds), None) if kinds else None for kinds in found]


def is_free(unit: Part) -> bool:
    return not any(unit.keys.get(key) for key in ("cost_linear", "cost_quadratic", "cost_curve"))


def needs_commitment(unit: Part, hours: float) -> bool:
    """Whether anything would be lost if the unit became a renewable."""
    keys, size = unit.keys, unit.keys["max_mw"]
    available = keys.get("available_mw", size)
    return (
        any(keys.get(key) for key in _COMMITMENT)
        or any(tier["cost"] for tier in keys.get("startup_costs", ()))
        or any(keys.get(key, 0) > hours for key in ("min_up_hours", "min_down_hours"))
        or any(0 < keys.get(key, 0) * hours < size for key in ("ramp_up_mw_per_hour", "ramp_down_mw_per_hour"))
        or isinstance(available, list)
        or available < size
    )


def make_renewable(row: Row) -> None:
    row.part.keys = {key: value for key, value in row.part.keys.items() if key in _KEPT}
    for names in row.roster.notes.values():
        names.pop(row.name, None)
    row.pass_over()
    row.note("wind, sun or water with nothing to commit, so read as a renewable; a column kind can say unit")


def refuse_store(row: Row) -> None:
    row.fail(
        "name",
        f"this is a store ({quote(row.peek('fuel') or row.peek('technology') or row.name)}), and the energy that it "
        "holds is not given. Add a column capacity_mwh, or a storage table with a row of its name. "
        "If it is no store, say unit or ignore in a column kind.",
    )
