"""The validator keeps only large outage factors. Here every outage is a power flow of its own."""

import numpy as np
import pytest

from gridcommit.schema.problem import Problem
from gridcommit.solver.validation.network import outages
from gridcommit.solver.validation.submitted import Submitted
from gridcommit.solver.validation.validator import Validator

BUSES, PERIODS = 60, 3


def dense_flows(incidence, reactance, demand):
    """None if the network is split."""
    matrix = (incidence.T / reactance @ incidence)[1:, 1:]
    if np.linalg.matrix_rank(incidence) < BUSES - 1:
        return None
    return incidence[:, 1:] @ np.linalg.solve(matrix, -demand[1:]) / reactance[:, None]


@pytest.mark.parametrize(("small", "kept"), [(outages.SMALL_FACTOR, outages.MOST_KEPT), (0.3, 128), (0.01, 1)])
@pytest.mark.parametrize("seed", range(3))
def test_overloads_and_their_causes_equal_those_of_a_power_flow_for_each_outage(seed, small, kept, monkeypatch):
    monkeypatch.setattr(outages, "SMALL_FACTOR", small)
    monkeypatch.setattr(outages, "MOST_KEPT", kept)
    draw = np.random.default_rng(seed)
    ends = [(bus, draw.integers(max(0, bus - 4), bus)) for bus in range(1, BUSES)]
    ends += [draw.choice(BUSES, 2, replace=False) for _ in range(20)]
    incidence = np.array([np.eye(BUSES)[one] - np.eye(BUSES)[other] for one, other in ends])
    reactance = np.where(draw.random(len(ends)) < 0.05, -0.01, 10 ** draw.uniform(-1.5, 0.5, len(ends)))
    demand = draw.normal(0, 50, (BUSES, PERIODS))
    demand -= demand.mean(0)
    intact, after = dense_flows(incidence, reactance, demand), {}
    for lost in np.flatnonzero(listed := draw.random(len(ends)) < 0.8):
        if (flows := dense_flows(incidence * (np.arange(len(ends)) != lost)[:, None], reactance, demand)) is not None:
            after[lost] = np.abs(flows)
    worst = np.max(list(after.values()), 0)
    emergency = worst * draw.choice([0.9, 0.9999, 1.0001, 1.5, 4], (len(ends), 1))
    limit = np.abs(intact) * draw.choice([0.8, 2, 2, 2], (len(ends), 1))
    lines = [
        {"name": str(n), "from_bus": str(one), "to_bus": str(other), "reactance": reactance[n]}
        | {"limit_mw": limit[n].tolist(), "emergency_limit_mw": emergency[n].tolist()}
        for n, (one, other) in enumerate(ends)
    ]
    buses = [{"name": str(bus), "demand_mw": mw.tolist()} for bus, mw in enumerate(demand)]
    problem = Problem(units=[], buses=buses, lines=lines, contingencies=[str(n) for n in np.flatnonzero(listed)])

    audit = Validator(problem).audit(Submitted(problem, {}).operation())

    assert audit.flows == pytest.approx(intact, abs=1e-7)
    assert audit.overload == pytest.approx(np.maximum(np.maximum(abs(intact) - limit, worst - emergency), 0), abs=1e-7)
    for line, t in (overloaded := np.argwhere(audit.overload > 1e-5)):
        lost = audit.contingency[line, t]
        over = abs(intact[line, t]) - limit[line, t] if lost < 0 else after[lost][line, t] - emergency[line, t]
        assert over == pytest.approx(audit.overload[line, t], abs=1e-5)
    assert len(overloaded) > 50
