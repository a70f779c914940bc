"""Negative reactances that cancel the others, so that any flow could circle with no power put in."""

from collections.abc import Iterator
from typing import NamedTuple

import numpy as np
from scipy import sparse
from scipy.sparse.csgraph import dijkstra

from gridcommit.schema.problem import Problem
from gridcommit.schema.topology import line_ends, listed_outages, radial_lines
from gridcommit.solver.validation.network.outages import blocks
from gridcommit.solver.validation.network.powerflow import PowerFlow
from gridcommit.solver.validation.tables import Table, table_of

NEARLY = 1e-9  # reactances that cancel to within this share leave flows that rounding decides
SHIFT = 1e-11  # of every susceptance, so that a singular network can be factorised
INVOLVED = 1e-6  # a line with this share of a circling flow's x × flow² is named


class Cancelling(NamedTuple):
    lines: list[int]
    """Those that the flow would circle on, the most involved first."""
    lost: int | None
    """The outage that brings it about, if the intact network is sound."""


def find_cancelling(problem: Problem) -> Cancelling | None:
    buses, ends = len(problem.buses), np.array(line_ends(problem))
    reactance = table_of(problem.lines, "reactance")[:, 0]
    network = PowerFlow(buses, ends, reactance * (1 + SHIFT * np.sign(reactance)))
    if (angles := _circling(network, buses, ends)) is not None:
        return Cancelling(_involved(angles**2 / np.abs(reactance)), None)
    lost = np.array(sorted(set(listed_outages(problem)) - radial_lines(ends.tolist(), buses)), int)
    return next(_after_outages(network, _suspects(network, ends, lost)), None)


def _circling(network: PowerFlow, buses: int, ends: Table) -> Table | None:
    """The angles across the lines, by inverse iteration against the same network with every reactance positive."""
    weight = np.abs(network.susceptance)
    angles: Table = np.random.default_rng(0).normal(size=len(ends)) / np.sqrt(weight)
    for _ in range(3):
        sent = weight * angles
        injections = np.bincount(ends[:, 0], sent, buses) - np.bincount(ends[:, 1], sent, buses)
        angles = network.flows(injections[:, None])[:, 0] / network.susceptance
        growth = float(np.sqrt(weight @ angles**2))
        angles /= growth
    return angles if growth > 1 / NEARLY else None


def _after_outages(network: PowerFlow, lost: Table) -> Iterator[Cancelling]:
    """A line takes all of a transfer between its ends, though it is not radial, only if the others cancel."""
    susceptance = network.susceptance
    for block in blocks(lost):
        angles = network.transfer_angles(block)
        round_it = 1 - susceptance[block] * angles[block, np.arange(len(block))]
        for column in np.flatnonzero(np.abs(round_it) < 1000 * NEARLY):
            energy = susceptance * angles[:, column] ** 2
            energy[block[column]] = 0
            if abs(energy.sum()) < NEARLY * np.abs(energy).sum():
                yield Cancelling(_involved(np.abs(energy)), int(block[column]))


def _suspects(network: PowerFlow, ends: Table, lost: Table) -> Table:
    """If the others cancel, the negative lines hold half of their Σ |x| × flow².

    That sum is at least the square of the angle across the lost line, over the reactance of a way round it. Most lines
    are too far from a negative one for that, and a solve for each negative line tells which.
    """
    reactance, negative = 1 / network.susceptance, np.flatnonzero(network.susceptance < 0)
    if len(negative) >= len(lost):
        return lost
    held = sum(network.transfer_angles(block)[lost] ** 2 @ -network.susceptance[block] for block in blocks(negative))
    graph = sparse.csr_array((np.abs(reactance), tuple(ends.T.astype(np.int32))), shape=(len(network.island),) * 2)
    farthest = dijkstra(graph, directed=False, indices=network.references, min_only=True).max()
    way_round = 2 * farthest + np.abs(reactance).max()  # at most: two shortest paths from the reference, and a line
    return np.asarray(lost[held >= 0.49 * reactance[lost] ** 2 / way_round])


def _involved(energy: Table) -> list[int]:
    share = np.round(energy / energy.sum(), 9)
    return [line for line in np.argsort(-share, kind="stable").tolist() if share[line] > INVOLVED]
