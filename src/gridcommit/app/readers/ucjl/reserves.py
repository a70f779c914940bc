"""Spinning reserve: one requirement in format 0.2, and named products from 0.3 on."""

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.record import Record
from gridcommit.app.readers.mapping.series import is_zero

FLEXIRAMP_KEYS = ("Up-flexiramp (MW)", "Down-flexiramp (MW)")
WORDS = {"requirement_mw": "the amount", "penalty": "the shortfall penalty"}


class Reserves:
    def __init__(self, case: Record, parameters: Record, per_hour: float) -> None:
        self._section, self._per_hour = case.section("Reserves"), per_hour
        self._products: dict[str, tuple[Record, Part]] = {}
        self._unnamed = any(key in self._section.values for key in ("Spinning (MW)", *FLEXIRAMP_KEYS))
        if self._unnamed:
            self._read_unnamed(parameters)
        else:
            for reserve in case.children("Reserves", "reserve"):
                self._read_named(reserve)

    def enrol(self, generator: Record, unit: str) -> None:
        if self._unnamed:
            names = ["spinning"] if generator.steady("Provides spinning reserves?", True) else []
        else:
            names = [str(name) for name in generator.items("Reserve eligibility", [])]
        for name in dict.fromkeys(names):
            if name not in self._products:
                generator.refuse(f"`Reserve eligibility` has '{shorten(name)}', but there is no such reserve")
            self._products[name][1]["providers"].append(unit)

    def add_products(self) -> None:
        problem = self._section.conversion.problem
        for name, (record, product) in self._products.items():
            if self._unnamed and len(product["providers"]) == len(problem["units"]):
                problem["reserve_mw"] = product["requirement_mw"]
                problem |= {} if product["penalty"] is None else {"reserve_penalty": product["penalty"]}
            else:
                record.add("reserves", {"name": name} | product, WORDS)
        needed = any(not is_zero(product["requirement_mw"]) for _, product in self._products.values())
        if needed and any("ramp_down_mw_per_hour" in unit for unit in problem["units"]):
            self._section.warn(
                "UnitCommitment.jl counts a unit's reserve against its `Ramp down limit (MW)`, and gridcommit "
                "does not, so the cost may be a little lower here"
            )

    def _read_unnamed(self, parameters: Record) -> None:
        for key in FLEXIRAMP_KEYS:
            if not is_zero(self._section.series(key, 0)):
                self._section.lacks(f"`{key}`, a flexible-ramp product,")
        self._keep(
            "spinning", self._section, "Spinning (MW)", parameters.steady("Reserve shortfall penalty ($/MW)", -1)
        )
        self._section.note_unread()

    def _read_named(self, reserve: Record) -> None:
        if (kind := reserve.text("Type")).lower() != "spinning":
            reserve.lacks(f"the `Type` {shorten(kind)}" + ", a flexible-ramp product," * ("flexiramp" in kind.lower()))
        self._keep(reserve.name, reserve, "Amount (MW)", reserve.steady("Shortfall penalty ($/MW)", -1))

    def _keep(self, name: str, record: Record, amount_key: str, penalty: float) -> None:
        """A negative penalty makes the requirement hard."""
        priced = None if penalty < 0 else penalty * self._per_hour
        self._products[name] = (
            record,
            {"requirement_mw": record.series(amount_key, 0), "penalty": priced, "providers": []},
        )
