"""What a column of the demand table holds, by its header."""

import re
from typing import Literal

from gridcommit.app.tables.columns.column import Column
from gridcommit.app.tables.spelling.headers import free_header, words
from gridcommit.app.tables.spelling.measures import POWER, known

Role = Literal["load", "reserve", "renewable", "supply", "other"]


def _vocabulary(text: str) -> frozenset[str]:
    return frozenset(text.split())


DEMAND = _vocabulary(
    "demand demands totaldemand load loads totalload consumption last bedarf verbrauch demanda demande charge carga pd "
    "netzlast gesamtlast gesamtverbrauch stromverbrauch consommation consumo fabbisogno zapotrzebowanie"
)
_WHOLE = _vocabulary("total system sum overall gesamt gross value values power p d l pl mw")
_QUALIFIERS = _vocabulary("forecast forecasted hourly electric electricity electrical net day ahead da t of in")
# These make a column something else, unless it also speaks of demand.
_OTHER = _vocabulary(
    "prices lmp cost tariff temp temperature humidity speed irradiance ghi weather cloud frequency holiday "
    "weekday weekend week dow season quarter flag dst weight weighting weightings objective flow capacity available "
    "availability emissions co error rrp q qd down cumulative voll rep timesteps weights preis prix precio id code"
)
_SUPPLY = _vocabulary(
    "import imports export exports interchange exchange exchanges interconnector generation gen supply production "
    "storage battery batteries coal lignite gas oil nuclear biomass geothermal waste thermal fossil ccgt ocgt "
    "erzeugung biomasse erdgas braunkohle steinkohle kernenergie nucleaire charbon gaz fioul bioenergies ech"
)
# These do even then: they are prices, parts that demand already holds, or demand for something but energy.
_NEVER_DEMAND = _vocabulary(
    "price reactive mvar segment curtailment curtailed shed shedding unserved response pump pumps pumped pumping "
    "pumpspeicher pompage losses crm fcr frr afrr mfrr prl srl mrl fcas regulation regup regdn regdown reg pos neg "
    "raise balancing imbalance ancillary hydrogen steam mva kv lag ptid"
)
_OTHER_CARRIERS = _vocabulary("gas heat")
_RESERVE = re.compile(r"reserves?|spin(ning)?|sr|res|rsv|regelleistung|reserva")
_RENEWABLE = re.compile(
    r"wind(farm|park|power)?|solar|(rt)?pv|csp|photovoltai(cs?|k)|renewables?|vre|hydro|o(n|ff)shore|wasserkraft"
    r"|eolien|eolica|solaire|hydraulique"
)


def is_series_header(title: str) -> bool:
    said = name_words(title)
    return not said or is_plain(said) or bool(DEMAND & set(said)) or any(map(_RESERVE.fullmatch, said))


def name_words(title: str) -> list[str]:
    return words(free_header(title).name)


def is_plain(said: list[str]) -> bool:
    """Whether a header names the whole demand, and no part of it."""
    return bool((DEMAND | _WHOLE) & set(said)) and set(said) <= DEMAND | _WHOLE | _QUALIFIERS


def role(column: Column) -> Role:
    header = free_header(column.title)
    said = {*words(header.name), *words(header.remark), *words(column.group)}
    if any(_RENEWABLE.fullmatch(word) or _RESERVE.fullmatch(word) for word in said):
        said -= {"generation", "gen", "supply", "production", "erzeugung", "available", "availability"}
    about_demand = bool(DEMAND & said)
    if not (column.has_numbers() or column.has_errors()):
        return "load" if is_plain(words(header.name)) else "other"
    if (
        not POWER.accepts(header.measure)
        or said & _NEVER_DEMAND
        or said & (_OTHER_CARRIERS if about_demand else _OTHER)
    ):
        return "other"
    if said & _SUPPLY and not about_demand:
        return "supply"
    if header.remark.lower().strip() in ("°c", "°f", "m/s", "w/m2", "hz") or "windspeed" in said:
        return "other"
    if any(map(_RESERVE.fullmatch, said)) and not (about_demand and "res" in said):
        if ("res" in said and len(said) == 1) or (about_demand and header.measure != known("%")):
            flags = ", ".join(map(column.flag_for, ("demand", "reserve", "renewables")))
            column.fail(f"it is not clear what this is. Add one of {flags}.")
        return "reserve"
    if any(map(_RENEWABLE.fullmatch, said)) and not about_demand:
        return "renewable"
    return "other" if header.measure and header.measure.dimension.share else "load"
