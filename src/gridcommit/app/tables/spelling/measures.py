"""Units of measure as people write them, and the quantities that they can stand for."""

import re
import unicodedata
from collections.abc import Mapping
from dataclasses import dataclass
from functools import lru_cache
from itertools import pairwise
from typing import NamedTuple

MMBTU_PER_MWH = 3.412141633


class Dimension(NamedTuple):
    money: int = 0
    power: int = 0
    time: int = 0
    heat: int = 0
    share: int = 0
    period: int = 0


class Measure(NamedTuple):
    scale: float
    """To MW, hours, MMBtu and whole money."""
    dimension: Dimension
    currency: str | None = None


_MONEY, _HEAT, _TIME = Dimension(money=1), Dimension(heat=1), Dimension(time=1)
_CURRENCIES = {
    **dict.fromkeys(("$", "usd", "dollar", "dollars"), "$"),
    **dict.fromkeys(("€", "eur", "euro", "euros"), "€"),
    **dict.fromkeys(("£", "gbp"), "£"),
    **dict.fromkeys(("₹", "inr", "rs"), "₹"),
    **dict.fromkeys(("¥", "jpy", "cny", "rmb", "yuan", "yen"), "¥"),
    **dict.fromkeys(("aud", "cad", "nzd", "mxn", "brl"), "$"),
    **{code: code.upper() for code in ("chf", "sek", "nok", "dkk", "pln", "czk", "zar", "krw", "rub", "kr", "mu")},
}
_PREFIXES = {"w": 1e-6, "kw": 1e-3, "mw": 1.0, "gw": 1e3, "tw": 1e6}
_SCALES: list[tuple[Dimension, dict[str, float]]] = [
    (Dimension(power=1), {name + end: scale for name, scale in _PREFIXES.items() for end in ("", "e", "el")}),
    (Dimension(power=1), {"kilowatts": 1e-3, "megawatts": 1, "megawatt": 1, "gigawatts": 1e3}),
    (
        Dimension(power=1, time=1),
        {n + end: scale for n, scale in _PREFIXES.items() for end in ("h", "hr", "he", "hel")},
    ),
    (_TIME, dict.fromkeys(("h", "hr", "hrs", "hour", "hours", "std", "stunden", "heures", "horas"), 1)),
    (_TIME, dict.fromkeys(("min", "mins", "minute", "minutes", "minuten"), 1 / 60)),
    (_TIME, dict.fromkeys(("s", "sec", "secs", "second", "seconds"), 1 / 3600) | {"d": 24, "day": 24, "days": 24}),
    # In this field MBtu is a million Btu, as MMBtu is.
    (_HEAT, {"btu": 1e-6, "kbtu": 1e-3, "mbtu": 1, "mmbtu": 1, "dth": 1, "therm": 0.1, "kcal": 3.968321e-6}),
    (_HEAT, {name: gj * MMBTU_PER_MWH / 3.6 for name, gj in (("kj", 1e-6), ("mj", 1e-3), ("gj", 1), ("tj", 1e3))}),
    (_HEAT, {"gcal": 3.968321, "mwhth": MMBTU_PER_MWH, "mwht": MMBTU_PER_MWH, "kwhth": MMBTU_PER_MWH / 1e3}),
    (
        Dimension(share=1),
        {"%": 0.01, "pct": 0.01, "percent": 0.01, "percentage": 0.01, "pu": 1, "fraction": 1, "frac": 1},
    ),
    (Dimension(period=1), dict.fromkeys(("period", "periods", "interval", "intervals", "snapshots", "steps"), 1)),
    (_MONEY, {"ct": 0.01, "cent": 0.01, "cents": 0.01, "¢": 0.01, "pence": 0.01, "money": 1}),
]
_ATOMS = {name: Measure(scale, dimension) for dimension, scales in _SCALES for name, scale in scales.items()}
for _prefix, _scale in (("", 1.0), ("k", 1e3), ("m", 1e6)):
    _ATOMS |= {_prefix + name: Measure(_scale, _MONEY, sign) for name, sign in _CURRENCIES.items()}
_REWRITES = (
    (r"p\.\s?u\.?|\bper[ _]?unit\b", "pu"),
    (r"\b(?:us|au?|ca?|nz|r)\$", "$"),
    (r"^(?:per[ _](?=[km]w)|(?:per[ _]|/ ?)(?=[km]wh|mmbtu|gj))", "money/"),
    (r"^/", ""),
    (r"^[cp](?=\s*/)", "ct"),
    (r"^(?:1,?000|'?000s?|thousands?(?: of)?|k)\s*([$€£]|usd|eur|gbp)", r"k\1"),
    (r"^([$€£])\s*(?:k|'?000s?|1,?000)\b", r"k\1"),
    (r"^([$€£])\s*m\b", r"m\1"),
    (r"(?<=w)[·*]h", "h"),
    (r"(?<=wh)[ _](?=(?:th|el)\b)", ""),
    (r"(?<![a-z])(?:in|of|net|gross|avg|start|startup|stop|pmax|pnom|max|capacity|rated|load|demand)(?![a-z])", " "),
)
_TOKEN = re.compile(r"[km]?[$€£₹¥]|[^\W\d_]+|\d+|[^\s_()\[\]^*·.,-]")


@lru_cache(maxsize=4096)
def measure(text: str) -> Measure | None:
    """Reads `€/MW²h`, `MW per 15 min` or `usd_mwh`. None for anything that is not wholly a unit."""
    if len(text) > 40:
        return None
    text = unicodedata.normalize("NFKC", text).lower().strip()
    for pattern, replacement in _REWRITES:
        text = re.sub(pattern, replacement, text)
    tokens = ["/" if token == "per" else token for token in _TOKEN.findall(text)]
    if not tokens or tokens[0] not in _ATOMS or (len(tokens) > 1 and _ATOMS[tokens[0]].dimension == _TIME):
        return None
    # What follows the first word divides it, so `$/MW/h`, `$/MW-h` and `usd_mw_h` are all the same.
    scale, powers, currency = last = _ATOMS[tokens[0]]
    for before, token in pairwise(tokens):
        if token.isdecimal() and before == "/" and int(token):
            scale /= int(token)
        elif token in _ATOMS or (token == "2" and before in _ATOMS and last is not _ATOMS[tokens[0]]):
            last = _ATOMS.get(token, last)
            scale, powers = scale / last.scale, Dimension(*(a - b for a, b in zip(powers, last.dimension)))
        elif token != "/":
            return None
    return Measure(scale, powers, currency)


def known(text: str) -> Measure:
    found = measure(text)
    assert found is not None, text
    return found


def names_a_unit(text: str) -> bool:
    """Whether text that could not be read as a unit still looks like one, and so must not be passed over."""
    tokens = _TOKEN.findall(text.lower())
    return "/" in tokens or any(t in _ATOMS or t.startswith(("000", "100", "thousand", "million")) for t in tokens)


@dataclass(frozen=True)
class Quantity:
    """What a column holds, and the units in which it may be given."""

    unit: str
    forms: Mapping[Dimension, tuple[str, ...]]
    """For each dimension, what else its values are multiplied by: capacity, period, per_period, fuel_price, …"""

    def accepts(self, given: Measure | None) -> bool:
        return given is None or given.dimension in self.forms


def _quantity(unit: str, forms: Mapping[str, str]) -> Quantity:
    return Quantity(unit, {known(form).dimension: tuple(factors.split()) for form, factors in forms.items()})


CONSTANTS = {"mmbtu_per_mwh": MMBTU_PER_MWH, "mwh_per_mmbtu": 1 / MMBTU_PER_MWH}
NUMBER = Quantity("plain numbers", {})
SHARE = _quantity("% or a fraction", {"%": ""})
POWER = _quantity("MW", {"MW": "", "MWh/h": "", "MWh": "per_period", "%": "capacity"})
HOURS = _quantity("hours", {"h": "", "periods": "period"})
RAMP = _quantity(
    "MW/h",
    {"MW/h": "", "MW": "per_period", "MW/period": "per_period", "%/h": "capacity", "%": "capacity per_period"},
)
ENERGY = _quantity("MWh", {"MWh": "", "%": "energy"})
LOSS = _quantity("a share in an hour", {"%": "", "%/h": ""})
EVENT_COST = _quantity("money", {"$": "", "$/MW": "capacity", "MMBtu": "fuel_price", "MMBtu/MW": "fuel_price capacity"})
# Papers often leave the hour out of a cost coefficient's unit, and sheets often give only the currency.
HOURLY_COST = _quantity("money per hour", {"$/h": "", "$": "", "MMBtu/h": "fuel_price", "MMBtu": "fuel_price"})
NO_LOAD_COST = Quantity(HOURLY_COST.unit, {**HOURLY_COST.forms, known("$/MW/h").dimension: ("capacity",)})
ENERGY_COST = _quantity(
    "money per MWh", {"$/MWh": "", "$/MW": "", "$": "", "MMBtu/MWh": "fuel_price", "MMBtu/MW": "fuel_price"}
)
SQUARE_COST = _quantity(
    "money per MW²h",
    {"$": ""} | {f"{a}/{b}": by for a, by in (("$", ""), ("MMBtu", "fuel_price")) for b in ("MW2h", "MW2", "MWh2")},
)
HEAT_RATE = _quantity("MMBtu/MWh, Btu/kWh or GJ/MWh", {"MMBtu/MWh": "", "MWh/MWh": "mmbtu_per_mwh"})
FUEL_PRICE = _quantity("money per MMBtu, GJ or MWh of fuel", {"$/MMBtu": "", "$": "", "$/MWh": "mwh_per_mmbtu"})
