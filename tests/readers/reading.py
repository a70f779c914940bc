"""Small files of each tool, and what the service makes of them."""

import io
import json
import zipfile
from pathlib import Path

import pytest

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import read_document
from gridcommit.schema.options import Options

SAMPLES = Path(__file__).parent / "samples"


def read(file, **limits):
    return read_document(file if isinstance(file, bytes) else json.dumps(file).encode(), Limits(**limits))


def problem(file):
    return read(file).job.problem


def warnings(file):
    return "\n".join(read(file).warnings)


def refusal(file, **limits):
    with pytest.raises(InputError) as caught:
        read(file, **limits)
    assert not any(fault.pointer.startswith("/problem") for fault in caught.value.errors)
    return "\n".join(fault.detail for fault in caught.value.errors)


def schedule(file):
    from gridcommit.solver.solve import solve

    return solve(problem(file), Options(gap=0, method="milp")).schedule


def cost(file):
    return pytest.approx(schedule(file).total_cost, rel=1e-6, abs=0.01)


def zipped(members, method=zipfile.ZIP_DEFLATED):
    packed = io.BytesIO()
    with zipfile.ZipFile(packed, "w", method) as archive:
        for name, text in members.items():
            archive.writestr(zipfile.ZipInfo(name), text, method)
    return packed.getvalue()


def pypsa(demand=(50, 80), **tables):
    """A CSV folder with one bus, a load and a generator at 100 a MWh. A semicolon ends a row, and __ is a hyphen."""
    given = {
        "buses": "name;a",
        "snapshots": ",snapshot;" + ";".join(f"{n},2027-03-01 {n:02}:00" for n in range(len(demand))),
        "loads": "name,bus;town,a",
        "loads__p_set": ",town;" + ";".join(f"{n},{mw}" for n, mw in enumerate(demand)),
        "generators": "name,bus,p_nom,marginal_cost;oil,a,500,100",
    }
    return zipped(
        {f"{name.replace('__', '-')}.csv": text.replace(";", "\n") for name, text in (given | tables).items()}
    )


def alder(**attributes):
    """The generators of `pypsa`, and one more of 100 MW at 10 a MWh."""
    own = {"bus": "a", "p_nom": 100, "marginal_cost": 10} | attributes
    return f"name,{','.join(own)};oil,a,500,100{',' * (len(own) - 3)};Alder,{','.join(map(str, own.values()))}"


def pglib(demand=(30, 0), reserves=None, **changes):
    """One unit of 10 to 100 MW at 10 a MWh, running at 30."""
    unit = {"must_run": 0, "power_output_minimum": 10, "power_output_maximum": 100, "startup": [{"lag": 1, "cost": 0}]}
    unit |= {f"ramp_{way}_limit": 100 for way in ("up", "down", "startup", "shutdown")}
    unit |= {"time_up_minimum": 1, "time_down_minimum": 1, "unit_on_t0": 1, "time_up_t0": 5, "time_down_t0": 0}
    unit |= {"power_output_t0": 30, "piecewise_production": [{"mw": 10, "cost": 100}, {"mw": 100, "cost": 1000}]}
    return {"demand": list(demand), "reserves": reserves, "thermal_generators": {"Alder": unit | changes}}


def ucjl(sections=None, **changes):
    """Format 0.4: two hours, and one unit of 10 to 100 MW at 10 a MWh."""
    unit = {"Bus": "a", "Type": "Thermal", "Production cost curve (MW)": [10, 100]}
    unit |= {"Production cost curve ($)": [100, 1000], "Initial status (h)": 5, "Initial power (MW)": 50}
    return {
        "Parameters": {"Version": "0.4", "Time horizon (h)": 2},
        "Buses": {"a": {"Load (MW)": [50, 80]}},
        "Generators": {"Alder": unit | changes.pop("unit", {})} | changes.pop("generators", {}),
    } | (sections or {})


def series(*values):
    return {"data_type": "time_series", "values": list(values)}


def egret(unit=None, system=None, **elements):
    """Two hours, and one unit of 10 to 100 MW at 10 a MWh. Missing load costs 1,000."""
    curve = {"data_type": "cost_curve", "cost_curve_type": "piecewise", "values": [[10, 100], [100, 1000]]}
    own = {"generator_type": "thermal", "bus": "a", "p_min": 10, "p_max": 100, "p_cost": curve, "initial_status": 5}
    own |= {"initial_p_output": 50, "ramp_up_60min": 200, "ramp_down_60min": 200, "min_up_time": 1, "min_down_time": 1}
    elements["generator"] = {"Alder": own | (unit or {})} | elements.get("generator", {})
    return {
        "system": {"time_keys": ["1", "2"], "baseMVA": 100, "load_mismatch_cost": 1000} | (system or {}),
        "elements": {"bus": {"a": {}}, "load": {"town": {"bus": "a", "p_load": series(50, 80)}}} | elements,
    }


def matpower(**fields):
    """90 MW at bus 2, made at 10 a MWh at bus 1 or at 50 on the spot. Two like branches, the first rated 30."""
    given = {
        "bus": "[1 3 0 0 0 0; 2 1 90 0 0 0]",
        "gen": "[1 0 0 0 0 1 100 1 200 0; 2 0 0 0 0 1 100 1 200 0]",
        "gencost": "[2 0 0 2 10 0; 2 0 0 2 50 0]",
        "branch": "[1 2 0 0.1 0 30 0 0 0 0 1 -360 360; 1 2 0 0.1 0 0 0 0 0 0 1 -360 360]",
    }
    lines = [f"mpc.{name} = {text};" for name, text in (given | fields).items()]
    return "\n".join(["function mpc = pair", "mpc.version = '2';", "mpc.baseMVA = 100;", *lines]).encode()
