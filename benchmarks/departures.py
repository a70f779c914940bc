"""What each departure from the paper gains. Each row adds one to the row above, on the paper's budget."""

import numpy as np

from benchmarks.cases import BEST_KNOWN, load
from benchmarks.literal import LiteralDecoder
from benchmarks.table import header, row
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.solver.genetic.loop import Breeding, Decoder, Population
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.kernel import Floats
from gridcommit.solver.methods.initial import resting
from gridcommit.solver.solve import solve
from tests.solver.problems import run_on

SIZES, RUNS = (10, 20, 40), 5


def run() -> None:
    header(f"average of {RUNS} runs, above the optimum", *(f"{units} units" for units in SIZES))
    columns = [averages(load(f"kazarlis-{units}")) for units in SIZES]
    for label in columns[0]:
        excess = (column[label] / BEST_KNOWN[f"kazarlis-{units}"] - 1 for units, column in zip(SIZES, columns))
        row(label, *(f"{value:.3%}" for value in excess))


def averages(problem: Problem) -> dict[str, float]:
    search, units = run_on(problem), len(problem.units)
    ours = PriorityDecoder(search, resting(search))

    def literal(algorithm_1: bool, equal_marginal_cost: bool) -> Decoder:
        return LiteralDecoder(problem, ours.base, algorithm_1=algorithm_1, equal_marginal_cost=equal_marginal_cost)

    def mean(decode: Decoder, keep_copies: bool = True) -> float:
        return float(np.mean([evolve(decode, units, seed, keep_copies) for seed in range(RUNS)]))

    return {
        "the decoder as printed": mean(literal(True, False)),
        "dispatch at equal marginal cost": mean(literal(True, True)),
        "a priority list for Algorithm 1 and χ": mean(literal(False, True)),
        "repair over the whole horizon": mean(ours),
        "copies go to the back": mean(ours, keep_copies=False),
        "the merit order as a founder": solve(problem, Options(method="brkga", runs=RUNS)).statistics.average,
    }


def evolve(decode: Decoder, units: int, seed: int, keep_copies: bool) -> float:
    random = np.random.default_rng(seed)

    def fitness(keys: Floats) -> Floats:
        """A little noise hides copies from the loop."""
        return decode(keys) * (1 + 1e-7 * keep_copies * random.random(len(keys)))

    population = Population(Breeding(min(2 * units, 60), 0.2, 0.2, 0.7), fitness, random, np.empty((0, units)))
    for _ in range(10 * units):
        population.evolve()
    return float(population.fitness[0])
