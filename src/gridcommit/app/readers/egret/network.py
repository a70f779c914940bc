"""Branches, and the rules on flows and outputs."""

import math

from gridcommit.app.intake.errors import shorten
from gridcommit.app.readers.egret.elements import Element, is_series
from gridcommit.app.readers.mapping.branches import add_line, add_link
from gridcommit.app.readers.mapping.conversion import Part
from gridcommit.app.readers.mapping.plants import Terms, weighted
from gridcommit.app.readers.mapping.series import combine, scale
from gridcommit.schema.network import NO_LIMIT_MW

WORDS = {
    "limit_mw": "`rating_long_term`",
    "max_mw": "`rating_long_term`",
    "emergency_limit_mw": "`rating_emergency`",
    "overload_penalty": "`violation_penalty`",
    "penalty": "`violation_penalty`",
}


def read_network(elements: Element, system: Element, buses: set[str], mismatch_cost: float) -> None:
    outages = [
        each.reference("branch_contingency", elements.section("branch").values, "branch")
        for each in elements.in_service("contingency")
    ]
    soft = system.number("contingency_flow_violation_cost", mismatch_cost / 2) if outages else None
    lines = {}
    for branch in elements.in_service("branch"):
        if branch.steady("planned_outage", False):
            branch.leave_out("it has a `planned_outage` throughout")
        else:
            lines[branch.name] = _read_branch(branch, _ends(branch, buses), system, soft)
    if outages:
        elements.conversion.problem["contingencies"] = [lines[name] for name in dict.fromkeys(outages) if name in lines]
        elements.section("contingency").warn(
            "a branch pays once in a period, for its worst overload, at its `violation_penalty` or else at "
            "`contingency_flow_violation_cost`. Egret charges for each contingency, and keeps a branch with no penalty "
            "within `rating_long_term`, so the cost may be lower here if any is overloaded"
        )
    for link in elements.in_service("dc_branch"):
        limit = combine(
            lambda mw, out: 0.0 if out else mw,
            link.number("rating_long_term", NO_LIMIT_MW),
            link.series("planned_outage", False),
        )
        add_link(link, _ends(link, buses), scale(limit, -1), limit, 0.0, WORDS)
    for interface in elements.in_service("interface"):
        names, signs = list(map(str, interface.items("lines"))), interface.numbers("line_orientation")
        if len(names) != len(signs) or not set(names) <= elements.section("branch").values.keys():
            interface.refuse("`lines` must name branches, and `line_orientation` must have a sign for each")
        flow = {lines[name]: sign for name, sign in zip(names, signs) if name in lines}
        _add_rule(interface, {"flow": flow}, "minimum_limit", "maximum_limit")


def read_security_constraint(rule: Element, plants: dict[str, dict[str, Terms]]) -> None:
    """`plants` has the file's generators and stores, under those two kinds."""
    if rule.text("security_constraint_type", "") != "pg":
        return rule.leave_out("Egret reads only the `security_constraint_type` pg")
    if is_series(rule.get("coefs")):
        return rule.lacks("a `coefs` that varies with time")
    output: Terms = {}
    kinds = rule.section("coefs").section("values")
    for kind in kinds.values:
        weights = Element(rule.conversion, rule.origin, kinds.values[kind])
        for name in weights.values:
            if name not in plants.get(kind, ()):
                rule.refuse(f"`coefs` names the {shorten(kind)} '{shorten(name)}', but none such is in service")
            output |= weighted(plants[kind][name], weights.steady(name))
    _add_rule(rule, {"output": output}, "lower_bound", "upper_bound")


def _ends(branch: Element, buses: set[str]) -> Part:
    return {key: branch.reference(key, buses, "bus") for key in ("from_bus", "to_bus")}


def _read_branch(branch: Element, ends: Part, system: Element, soft: float | None) -> str:
    reactance, shift = branch.number("reactance"), 0.0
    if branch.text("branch_type", "line") == "transformer":
        reactance *= branch.number("transformer_tap_ratio", 1)
        shift = math.radians(branch.number("transformer_phase_shift", 0))
    if not reactance:
        branch.refuse("`reactance` times any `transformer_tap_ratio` must not be 0")
    penalty = branch.optional("violation_penalty")
    line = ends | {
        "reactance": reactance,
        "limit_mw": min(branch.number("rating_long_term", NO_LIMIT_MW), NO_LIMIT_MW),
        "emergency_limit_mw": min(branch.number("rating_emergency", NO_LIMIT_MW), NO_LIMIT_MW),
        "overload_penalty": soft if penalty is None else max(0.0, penalty),
    }
    return add_line(branch, line, shift and shift * system.number("baseMVA") / reactance, WORDS)


def _add_rule(rule: Element, terms: Part, low_key: str, high_key: str) -> None:
    bounds = {key: rule.series(given) for key, given in (("min", low_key), ("max", high_key)) if rule.has(given)}
    if not bounds or not any(terms.values()):
        return rule.leave_out("it limits nothing")
    penalty = max(0.0, rule.steady("violation_penalty")) if rule.has("violation_penalty") else None
    rule.add(
        "constraints", terms | bounds | {"penalty": penalty}, WORDS | {"min": f"`{low_key}`", "max": f"`{high_key}`"}
    )
