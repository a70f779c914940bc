"""The columns of each list but the units: their keys, what people call them, and what they hold."""

from dataclasses import dataclass, field
from functools import cached_property
from typing import Literal

from pydantic import BaseModel

from gridcommit.app.tables.columns.vocabulary import BUS, ByUnit, Vocabulary
from gridcommit.app.tables.spelling.measures import ENERGY, ENERGY_COST, HOURS, LOSS, NUMBER, POWER, SHARE, Quantity
from gridcommit.schema.network import Bus, Line, Link
from gridcommit.schema.plants import Bid, Renewable, Store
from gridcommit.schema.rules import Constraint, Provider, Reserve

Content = Quantity | Literal["name", "flag"] | None
"""None for a column that the list's own reader works a key out from."""


@dataclass(frozen=True)
class Layout:
    model: type[BaseModel]
    columns: dict[str, tuple[str, Content]]
    required: tuple[str, ...] = ()
    bare_series: str | None = None
    """The key that a series gives when it is headed by a name alone."""
    by_unit: ByUnit = field(default_factory=dict)

    @cached_property
    def vocabulary(self) -> Vocabulary:
        return Vocabulary({key: pattern for key, (pattern, _) in self.columns.items()}, self.by_unit)


def _names(noun: str) -> dict[str, tuple[str, Content]]:
    return {
        "name": (f"({noun})?(name|label)", None),
        "unique_id": (f"({noun})?uid", None),
        "plant": (noun, None),
        "id": (f"({noun})?(id|no|nr|num|number|index|i)", None),
    }


_PLANT: dict[str, tuple[str, Content]] = {
    "bus": (BUS, None),
    "fuel": ("fuel(type)?|carrier", None),
    "technology": ("tech(nology)?|PLANT?type|category", None),
}
_ENDS: dict[str, tuple[str, Content]] = {
    "from_bus": (
        "from(bus|node|zone)?(id|name|no|number)?|(bus|node)(from|0)|fbus|source(bus)?|start(bus|zone)",
        "name",
    ),
    "to_bus": (
        "to(bus|node|zone)?(id|name|no|number)?|(bus|node)(to|1)|tbus|(sink|target)(bus)?|end(bus|zone)",
        "name",
    ),
    "in_service": ("(br)?status|inservice|active|enabled", None),
}
_MOST = "POWER?MAX|MAXPOWER?|(installed|rated|nameplate)?capacity|pnom|rating|size|mw"
_LEAST = "POWER?MIN|MINPOWER?"
_RUNNING_COST = "costlinear|(marginal|variable|energy)?COST|vom|srmc"
_LEVEL = "(mwh|level|soc|stateofcharge|volume|energy|storage|charge)"
_DEGREES = Quantity("degrees", {})

LAYOUTS = {
    "renewables": Layout(
        Renewable,
        {
            **_names("PLANT|farm|site"),
            **_PLANT,
            "max_mw": (_MOST, POWER),
            "min_mw": (_LEAST, POWER),
            "cost_linear": (_RUNNING_COST, ENERGY_COST),
        },
        bare_series="max_mw",
    ),
    "storage": Layout(
        Store,
        {
            "unique_id": ("PLANT?uid", None),
            **_names("PLANT|storage|store|battery|reservoir"),
            **_PLANT,
            "discharge_mw": (
                "MAX?discharg(e|ing)(POWER|rate|limit)?MAX?|POWERMAX|MAXPOWER|(rated)?power(rating|capacity)?|pnom|mw"
                "|turbine(POWER)?|existingcapmw",
                POWER,
            ),
            "capacity_mwh": (
                f"capacitymwh|(energy|storage|reservoir|sto)(capacity|size)|MAX{_LEVEL}|{_LEVEL}MAX|energy|enom|emax|mwh"
                "|volume|existingcapmwh",
                ENERGY,
            ),
            "capacity": ("(installed|rated)?capacity|size|rating", None),
            "duration": ("(storage)?duration|maxhours|hours", None),
            "charge_mw": ("MAX?(charg(e|ing)|pump(ing)?)(POWER|rate|limit)?MAX?|stomaxchargingpower", POWER),
            "min_mwh": (f"MIN{_LEVEL}|{_LEVEL}MIN|emin", None),
            "initial_mwh": (f"(INITIAL|starting){_LEVEL}|{_LEVEL}(INITIAL|t?0)|einitial|e0", None),
            "final_mwh": (f"(final|end|terminal|target){_LEVEL}|{_LEVEL}(final|end)", None),
            "charge_efficiency": (
                "(sto)?(charg(e|ing)|pump(ing)?)eff(iciency)?|eff(iciency)?(store|charge|in|up)",
                None,
            ),
            "discharge_efficiency": (
                "(discharg(e|ing)|turbine)eff(iciency)?|eff(iciency)?(dispatch|discharge|out|down)",
                None,
            ),
            "round_trip": ("(storage)?(roundtrip|cycle)(eff(iciency)?)?|rte", None),
            "efficiency": ("eff(iciency)?", None),
            "loss_per_hour": ("lossperhour|(standing|hourly)?loss(es)?|(sto)?selfdisch(arge)?(rate)?", LOSS),
            "inflow_mw": ("(natural)?inflows?", POWER),
            "charge_cost": ("(charg(e|ing)|pump(ing)?)COST|varomcostpermwhin", ENERGY_COST),
            "discharge_cost": ("(discharg(e|ing)|marginal|variable|varom)COST|vom|srmc|costlinear", ENERGY_COST),
            "simultaneous": ("simultaneous", "flag"),
            "cyclic": ("e?cyclic(stateofcharge)?", None),
            "position": ("position", None),
        },
        bare_series="inflow_mw",
        by_unit={"capacity": ("capacity", {"MW": "discharge_mw", "MWh": "capacity_mwh"})},
    ),
    "bids": Layout(
        Bid,
        {
            **_names("bid|load|consumer"),
            **_PLANT,
            "max_mw": (f"{_MOST}|quantity|volume", POWER),
            "min_mw": (_LEAST, POWER),
            "price": ("(bid)?price|value|willingnesstopay", ENERGY_COST),
        },
        bare_series="max_mw",
    ),
    "reserves": Layout(
        Reserve,
        {
            **_names("reserve(product)?|product"),
            "requirement_mw": ("(reserve)?requirement|required|amount|mw", POWER),
            "direction": ("direction", None),
            "penalty": ("(shortfall)?penalty", ENERGY_COST),
            "providers": ("providers", None),
            "response_minutes": ("responseminutes|response(time)?|timeframe", None),
            "sustain_hours": ("sustain(ed)?(time)?|duration", HOURS),
        },
        bare_series="requirement_mw",
    ),
    "providers": Layout(
        Provider,
        {
            "reserve": ("reserve(product)?(name)?|product", "name"),
            "name": ("name|PLANT(name|uid)?|provider", None),
            "max_mw": (_MOST, POWER),
            "price": ("(offer)?COST", ENERGY_COST),
        },
        required=("reserve", "name"),
    ),
    "constraints": Layout(
        Constraint,
        {
            **_names("constraint|rule"),
            **{key: (key, None) for key in ("output", "on", "flow")},
            "min": ("MIN(bound|limit)?", NUMBER),
            "max": ("MAX(bound|limit)?", NUMBER),
            "window_hours": ("window", HOURS),
            "penalty": ("penalty", NUMBER),
        },
    ),
    "weights": Layout(
        Constraint,
        {
            "constraint": ("(constraint|rule)(name)?", "name"),
            "name": ("name|PLANT(name|uid)?", None),
            **{key: (key, NUMBER) for key in ("output", "on", "flow")},
        },
        required=("constraint", "name"),
    ),
    "buses": Layout(
        Bus,
        {
            **_names("bus|node"),
            "demand_share": ("(demand|load)?(share|weight)|(load)?participation(factor)?", SHARE),
            "demand_mw": ("(mw|peak)?(demand|load)|pd", POWER),
            "latitude": ("lat(itude)?", _DEGREES),
            "longitude": ("lng|lon(g|gitude)?", _DEGREES),
            **{key: (key, None) for key in ("area", "region", "zone")},
        },
        bare_series="demand_mw",
    ),
    "lines": Layout(
        Line,
        {
            **_names("line|branch"),
            **_ENDS,
            "reactance": ("(br)?x|reactance", Quantity("per unit", SHARE.forms)),
            "ratio": ("(tr|tap|transformer)?ratio|tap", None),
            "shift": ("(phase)?shift|angle", None),
            "limit_mw": (
                "(cont(inuous)?|normal|thermal|flow|line)?(rating|limit|capacity)|ratea|snom|MAX(flow|mw)",
                POWER,
            ),
            "emergency_limit_mw": ("(ste|emergency|shortterm)(flow)?(rating|limit)|ratec", POWER),
            "long_term": ("(lte|longterm)(rating|limit)|rateb", None),
            "overload_penalty": ("(overload)?penalty", ENERGY_COST),
            "contingency": ("contingency|n1", None),
        },
        required=("from_bus", "to_bus", "reactance"),
        bare_series="limit_mw",
    ),
    "links": Layout(
        Link,
        {
            **_names("link|line|branch"),
            **_ENDS,
            "max_mw": (f"{_MOST}|limit|ntc|mwload|maxflow", POWER),
            "min_mw": (f"{_LEAST}|minflow", POWER),
            "cost_linear": (_RUNNING_COST, ENERGY_COST),
            "efficiency": ("eff(iciency)?", None),
        },
        required=("from_bus", "to_bus"),
        bare_series="max_mw",
    ),
    "contingencies": Layout(Line, {"name": ("name|(line|branch|contingenc(y|ies))(name|id|uid)?|uid", None)}),
}
