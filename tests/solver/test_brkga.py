import numpy as np
import pytest

from gridcommit.schema.options import Options
from gridcommit.solver.genetic.loop import Breeding, Population
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.methods.initial import resting
from gridcommit.solver.solve import solve
from tests.solver import plain_decoder
from tests.solver.problems import best_schedule, classic, problem_of, run_on, unit


def test_the_population_decoder_agrees_with_the_plain_one():
    problem = classic(20)
    run = run_on(problem)
    decoder, keys = PriorityDecoder(run, resting(run)), run.random.random((25, 20))
    for chromosome, on, fitness in zip(keys, *decoder.decode(keys)):
        plain_on, plain_cost = plain_decoder.decode(problem, chromosome, decoder.base)
        assert on.tolist() == plain_on
        assert plain_cost * (1 - 2e-5) <= fitness <= plain_cost + 0.01


def test_the_papers_budget_reaches_its_table_4_on_ten_units():
    statistics = solve(classic(), Options(method="brkga", runs=20)).statistics
    assert round(statistics.best) <= 563_977
    assert statistics.average <= 563_996 * 1.0001
    assert [(run.seed, run.generations) for run in statistics.runs] == [(seed, 100) for seed in range(20)]


def test_statistics_describe_the_runs():
    statistics = solve(classic(40), Options(method="brkga", runs=4, generations=2, population=6, seed=7)).statistics
    costs = [run.cost for run in statistics.runs]
    assert len(set(costs)) > 1
    assert (statistics.best, statistics.worst) == (min(costs), max(costs))
    assert (statistics.average, statistics.std_dev) == pytest.approx((np.mean(costs), np.std(costs)))


def test_a_base_unit_is_committed_ahead_of_a_cheaper_one():
    units = unit("cheap", base_unit=False, initial_hours=-1), unit("base", cost_linear=50, base_unit=True)
    schedule = best_schedule(problem_of([80], *units), method="brkga")
    assert [row.on for row in schedule.units] == [[False], [True]]


def test_a_generation_keeps_its_elites_and_children_take_after_them():
    decoded = []

    def decode(keys):
        decoded.append(keys.copy())
        return keys.sum(1)

    population = Population(Breeding(10, 0.1, 0.2, 0.7), decode, np.random.default_rng(0), np.empty((0, 2000)))
    elite = population.keys[0].copy()
    population.evolve()
    inherited = (decoded[1] == elite).mean(1)
    assert inherited == pytest.approx([0.7] * 7 + [0] * 2, abs=0.04)
    assert (population.keys == elite).all(1).any()
