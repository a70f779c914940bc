"""Method `brkga`: the algorithm of Roque, Fontes and Fontes."""

import numpy as np

from gridcommit.schema.solution import StopReason
from gridcommit.solver.genetic.evaluation import Evaluator
from gridcommit.solver.genetic.loop import Breeding, Population
from gridcommit.solver.genetic.priority import PriorityDecoder
from gridcommit.solver.kernel import Flags, Floats
from gridcommit.solver.methods.initial import first_schedule, merit_keys, resting, warm_commitment
from gridcommit.solver.methods.milp import milp
from gridcommit.solver.recombination.rescue import rescue
from gridcommit.solver.run import Run


def brkga(run: Run) -> StopReason:
    options, units = run.options, run.system.fleet.units
    if not len(units):
        return milp(run)  # there is nothing to rank
    size, budget = options.population or min(2 * len(units), 60), options.generations or 10 * len(units)
    decoder = PriorityDecoder(run, resting(run))
    warm = warm_commitment(run)
    founders = _founders(run, warm)
    first_schedule(run)
    evaluator = Evaluator(run)
    if warm is not None:
        evaluator.evaluate(warm[None])
    breeding = Breeding(size, options.elite_fraction, options.mutant_fraction, options.elite_bias)
    population = Population(breeding, decoder, run.random, founders[:size])
    # With ramps a dispatch costs many generations, so the best is dispatched ever more rarely.
    patience, due, dispatched = 0.1 * (units["ramped"].any() or not run.system.plain), 0.0, np.inf
    while True:
        last = run.generations == budget
        if last or run.best is None or (population.fitness[0] < dispatched and run.generations >= due):
            on = decoder.decode(population.keys[:1])[0]
            dispatched, due = population.fitness[0], run.generations + patience * (run.generations + 30)
            if evaluator.evaluate(on, decoder):
                population.reevaluate()
                dispatched = np.inf
            if run.best is None and (last or run.generations >= run.parameters.genetic.rescue_after):
                rescue(run, on[0])
        if last:
            return "generations"
        population.evolve()
        run.generations += 1


def _founders(run: Run, warm: Flags | None) -> Floats:
    """Keys for the merit order, and for the order of the hours run in an earlier job."""
    keys = merit_keys(run)
    return keys if warm is None else np.vstack([keys, (warm.sum(1) + keys) / (warm.shape[1] + 1)])
