import json

import pytest

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import read_document


def line(name, reactance=0.1, **keys):
    """Its name starts with those of its two buses."""
    return {"name": name, "from_bus": name[0], "to_bus": name[1], "reactance": reactance} | keys


def grid(**keys):
    """A problem with one or more of everything, and nothing to warn of."""
    return {
        "buses": [{"name": "a"}, {"name": "b", "demand_mw": [50, 60, 70]}, {"name": "c"}],
        "lines": [line("ab"), line("bc"), line("ca")],
        "links": [{"name": "cable", "from_bus": "a", "to_bus": "b", "max_mw": 10}],
        "contingencies": "all",
        "units": [{"name": "coal", "bus": "a", "min_mw": 0, "max_mw": 100, "initial_hours": 1}],
        "renewables": [{"name": "wind", "bus": "c", "max_mw": 10}],
        "storage": [{"name": "lake", "bus": "b", "discharge_mw": 10, "capacity_mwh": 20}],
        "bids": [{"name": "export", "bus": "c", "max_mw": 5}],
        "reserves": [{"name": "fast", "requirement_mw": 5, "providers": ["coal", {"name": "lake"}]}],
        "constraints": [{"name": "cap", "output": {"coal": 1}, "max": 90}],
    } | keys


def grid_with(key, index=0, **keys):
    problem = grid()
    problem[key][index] |= keys
    return problem


def read(body, **limits):
    return read_document(json.dumps(body).encode(), Limits(**limits))


def faults(body, **limits):
    with pytest.raises(InputError) as refusal:
        read(body, **limits)
    return refusal.value.errors
