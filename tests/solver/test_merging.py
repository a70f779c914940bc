import random

import pytest

from gridcommit.schema.options import Options
from gridcommit.solver.model.merging import Merger
from gridcommit.solver.recombination.whole import Whole
from gridcommit.solver.solve import solve
from gridcommit.solver.units.identical import IdenticalUnits
from tests.solver.problems import PEAKER, problem_of, unit


def merged_model_alone(run):
    merger = Merger(run.system.fleet, IdenticalUnits(run.system).groups)
    assert len(merger.leaders) == 3
    return Whole(run, {}, merger).solve()


@pytest.mark.parametrize("seed", range(12))
def test_counting_equal_units_gives_the_optimum_of_the_plain_model(seed):
    draw = random.Random(seed)
    kinds = [
        {
            "cost_linear": draw.randint(10, 30),
            "cost_constant": draw.randint(100, 900),
            "min_up_hours": draw.randint(1, 3),
            "min_down_hours": draw.randint(1, 3),
            "hot_start_cost": 50,
            "cold_start_cost": 700,
            "cold_start_hours": draw.randint(0, 2),
            "initial_hours": draw.choice([-3, -1, 1, 4]),
            "shutdown_cost": draw.choice([0, 40]),
        }
        for _ in range(2)
    ]
    units = [unit(f"u{n}", **kinds[n % 2]) for n in range(6)]
    problem = problem_of([draw.randint(120, 550) for _ in range(9)], *units, PEAKER | {"max_mw": 600}, reserve_mw=20)
    merged = solve(problem, Options(gap=0), method=merged_model_alone).schedule
    assert merged.stop_reason == "gap"
    plain = solve(problem, Options(gap=0), method=lambda run: Whole(run, {}).solve()).schedule
    assert merged.total_cost == pytest.approx(plain.total_cost, rel=3e-7)
