"""The optimum of a small problem, by a plain mixed-integer program. It imports nothing from `gridcommit`.

It reads the problem's JSON itself and takes no shortcut: every legal on/off pattern of a unit is listed, and every
outage has its own copy of the network, in angles.
"""

from tests.grid.oracle.plants import add_flexible, add_store
from tests.grid.oracle.program import Program
from tests.grid.oracle.system import add_constraint, add_network, add_reserves
from tests.grid.oracle.units import add_unit


def optimum(problem, commitment=None, nudge=None):
    """Infinite if there is no schedule.

    `commitment` holds units to a list of statuses each. `nudge` adds to needs and limits, as {(kind, name, t): amount}.
    """
    program = Program(problem, nudge or {})
    plants = {unit["name"]: add_unit(program, unit, commitment) for unit in problem.get("units", [])}
    plants |= {plant["name"]: add_flexible(program, plant, 1) for plant in problem.get("renewables", [])}
    plants |= {bid["name"]: add_flexible(program, bid, -1) for bid in problem.get("bids", [])}
    plants |= {store["name"]: add_store(program, store) for store in problem.get("storage", [])}
    add_reserves(program, plants)
    flows = add_network(program, plants)
    for rule in problem.get("constraints", []):
        add_constraint(program, rule, plants, flows)
    return program.minimum()
