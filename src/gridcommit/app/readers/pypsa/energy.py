"""Limits on sums over the whole horizon: a generator's own, and global constraints."""

import math
from dataclasses import dataclass, field

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.plants import Terms, weighted
from gridcommit.app.readers.mapping.series import highest, varies
from gridcommit.app.readers.pypsa.components import Component
from gridcommit.app.readers.pypsa.snapshots import Weights
from gridcommit.app.readers.pypsa.storage import Depletion

SENSES = {"<=": ("max",), ">=": ("min",), "==": ("min", "max"), "=": ("min", "max")}
MOST_TERMS = 2_000_000


@dataclass
class Sums:
    weights: Weights
    carriers: dict[str, Component] = field(default_factory=dict)
    generators: list[tuple[Component, str, Terms]] = field(default_factory=list)
    stores: list[tuple[Component, str, Depletion]] = field(default_factory=list)
    _terms: int = 0

    def add_generator(self, generator: Component, terms: Terms) -> None:
        self.generators.append((generator, generator.text("carrier", ""), terms))
        generator.skip("efficiency")
        bounds = {"min": generator.number("e_sum_min", -math.inf), "max": generator.number("e_sum_max", math.inf)}
        if bounds := {
            key: bound for key, bound in bounds.items() if bound != (math.inf if key == "max" else -math.inf)
        }:
            rule = {"name": f"{generator.name} e_sum", "output": weighted(terms, self._energy_weight(generator))}
            self._add(generator, rule | bounds, {"min": "`e_sum_min`", "max": "`e_sum_max`"})

    def add_global(self, constraint: Component) -> None:
        kind, attribute = (
            constraint.text("type", "primary_energy"),
            constraint.text("carrier_attribute", "co2_emissions"),
        )
        if kind not in ("primary_energy", "operational_limit"):
            return constraint.leave_out(f"its `type`, {shorten(kind)}, does not limit dispatch")
        if constraint.has("investment_period"):
            constraint.lacks("`investment_period`")
        if (sense := constraint.text("sense", "==")) not in SENSES:
            constraint.refuse(f"`sense` must be <=, >= or ==, but is '{shorten(sense)}'")
        self._terms += len(self.generators) + len(self.stores) + len(self.carriers)
        if self._terms > MOST_TERMS:
            constraint.refuse(f"the global constraints have more than {MOST_TERMS:,} terms, which is the limit")
        primary = kind == "primary_energy"
        rates = (
            {name: each.number(attribute, 0) for name, each in self.carriers.items()} if primary else {attribute: 1.0}
        )
        if not (output := self._output(constraint, rates, primary)):
            return constraint.leave_out("no plant counts towards it")
        bounds = dict.fromkeys(SENSES[sense], constraint.number("constant", 0))
        if bounds not in ({"max": math.inf}, {"min": -math.inf}):
            self._add(constraint, {"output": output} | bounds, {"min": "`constant`", "max": "`constant`"})

    def _output(self, constraint: Component, rates: dict[str, float], primary: bool) -> Terms:
        output: Terms = {}
        for generator, carrier, terms in self.generators:
            if rate := rates.get(carrier):
                if (efficiency := generator.steady("efficiency", 1) if primary else 1) <= 0:
                    generator.refuse("`efficiency` must be above 0")
                output |= weighted(terms, rate / efficiency * self._energy_weight(constraint))
        for store, carrier, depletion in self.stores:
            if rate := rates.get(carrier):
                if depletion is None:
                    store.lacks("a global constraint on its level, when it has losses or inflow,")
                output |= weighted(depletion or {}, rate)
        return output

    def _energy_weight(self, component: Component) -> float:
        if varies(self.weights.energy):
            component.lacks("a limit on energy under a `generators` weighting that varies with time")
        return highest(self.weights.energy)

    def _add(self, component: Component, rule: Part, words: dict[str, str]) -> None:
        component.add("constraints", rule | {"window_hours": component.conversion.hours}, words)
