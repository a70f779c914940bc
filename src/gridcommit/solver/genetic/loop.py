"""The biased random-key genetic algorithm of Gonçalves and Resende. It knows nothing of power systems."""

from collections.abc import Callable
from dataclasses import dataclass

import numpy as np

from gridcommit.solver.kernel import Floats

# keys: (individuals, genes) to fitness: (individuals,), lower being better. It may rewrite the keys.
Decoder = Callable[[Floats], Floats]


@dataclass(frozen=True)
class Breeding:
    size: int
    elite_fraction: float
    mutant_fraction: float
    elite_bias: float
    fresh_genes: int = 0  # at the end of a chromosome: drawn anew for every child

    @property
    def elites(self) -> int:
        return min(self.size - 1, max(1, round(self.size * self.elite_fraction)))

    @property
    def mutants(self) -> int:
        return min(self.size - self.elites, round(self.size * self.mutant_fraction))


class Population:
    """Individuals in order of fitness, the best first."""

    def __init__(self, breeding: Breeding, decode: Decoder, random: np.random.Generator, founders: Floats) -> None:
        """founders: (individuals, genes), possibly none; random keys make up the number."""
        self.breeding, self._decode, self._random = breeding, decode, random
        self.keys, self.fitness = founders[:0], np.empty(0)
        drawn = random.random((max(0, breeding.size - len(founders)), founders.shape[1]))
        self.admit(np.vstack([founders, drawn]))

    def evolve(self) -> None:
        """Keep the elites; replace the others by children and mutants."""
        breeding, random, genes = self.breeding, self._random, self.keys.shape[1]
        elites, children = breeding.elites, breeding.size - breeding.elites - breeding.mutants
        elite_parent = self.keys[random.integers(elites, size=children)]
        other_parent = self.keys[random.integers(elites, breeding.size, size=children)]
        offspring = np.where(random.random((children, genes)) < breeding.elite_bias, elite_parent, other_parent)
        offspring[:, genes - breeding.fresh_genes :] = random.random((children, breeding.fresh_genes))
        self.admit(np.vstack([offspring, random.random((breeding.mutants, genes))]))

    def admit(self, keys: Floats) -> None:
        """Decode newcomers, who take the places of the worst."""
        staying = max(0, self.breeding.size - len(keys))
        fitness = np.r_[self.fitness[:staying], self._decode(keys)]
        order = np.argsort(fitness, kind="stable")
        # Copies of one schedule would crowd the elite, so all but the first go to the back.
        copies = np.r_[False, np.diff(fitness[order]) <= 1e-11 * np.abs(fitness[order][1:])]
        order = np.r_[order[~copies], order[copies]][: self.breeding.size]
        self.keys, self.fitness = np.vstack([self.keys[:staying], keys])[order], fitness[order]

    def reevaluate(self) -> None:
        """Decode everyone again, after a change in the decoder."""
        self.admit(self.keys.copy())
