"""A PGLib-UC file."""

from typing import Any

from pydantic import ValidationError

from gridcommit.app.intake.errors import InputError, pointer_to
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.wording import faults_of
from gridcommit.app.readers.mapping.conversion import Conversion
from gridcommit.app.readers.mapping.notes import Origin, listing
from gridcommit.app.readers.pglib.keys import Part, PglibCase
from gridcommit.app.readers.pglib.thermal import read_thermal

WORDS = {
    "demand_mw": "`demand`",
    "reserve_mw": "`reserves`",
    "min_mw": "`power_output_minimum`",
    "max_mw": "`power_output_maximum`",
}


def read_pglib(data: dict[str, Any], limits: Limits) -> Conversion:
    try:
        case = PglibCase.model_validate(data)
    except ValidationError as error:
        raise InputError(faults_of(error, data)) from None
    conversion = Conversion("PGLib-UC", limits, WORDS)
    conversion.set_horizon(len(case.demand), 60)
    conversion.problem |= {"demand_mw": case.demand, "reserve_mw": case.reserves, "renewables": []}
    for name, generator in case.thermal_generators.items():
        origin = Origin("generator", name, pointer_to(["thermal_generators", name]))
        read_thermal(conversion, origin, generator, has_reserve=any(case.reserves or ()))
    renewables = case.renewable_generators or {}
    for name, plant in renewables.items():
        origin = Origin("renewable generator", name, pointer_to(["renewable_generators", name]))
        conversion.add(
            "renewables", {"min_mw": plant.power_output_minimum, "max_mw": plant.power_output_maximum}, origin
        )
    parts: list[Part] = [case, *case.thermal_generators.values(), *renewables.values()]
    if unknown := sorted({f"'{key}'" for part in parts for key in part.model_extra or ()}):
        conversion.ignored.add(Origin(""), f"keys that PGLib-UC does not define were ignored: {listing(unknown, 10)}")
    return conversion
