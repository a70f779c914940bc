"""Where each bus goes on the map: at its coordinates, or else where Graphviz puts it."""

import json
import logging
import subprocess
import sys
from collections import deque
from pathlib import Path

import numpy as np
from numpy.typing import NDArray

from gridcommit.schema.layout import Layout
from gridcommit.schema.problem import Problem

log = logging.getLogger(__name__)
Points = NDArray[np.float64]  # (buses, 2)
Edges = list[tuple[int, int]]
MOST_SECONDS = 120
GOLDEN_ANGLE = np.pi * (3 - np.sqrt(5))  # turning by it never points the same way twice


def bus_layout(problem: Problem) -> Layout:
    if not problem.buses:
        return Layout(geographic=False, x=[], y=[])
    number = {bus.name: at for at, bus in enumerate(problem.buses)}
    edges = [(number[each.from_bus], number[each.to_bus]) for each in (*problem.lines, *problem.links)]
    degrees = np.array([(bus.longitude, bus.latitude) for bus in problem.buses], float)
    known = ~np.isnan(degrees).any(1)
    # Some tools write one default place for every bus that has none.
    geographic = bool(2 * known.sum() >= len(number) and np.ptp(degrees[known], axis=0).any())
    points = _beside_neighbours(_projected(degrees, known), known, edges) if geographic else _drawn(len(number), edges)
    points -= points.min(0)
    x, y = (points / (points.max() or 1)).round(5).T.tolist()
    return Layout(geographic=geographic, x=x, y=y)


def _projected(degrees: Points, known: NDArray[np.bool_]) -> Points:
    """True to scale at the middle latitude, and unbroken across the date line."""
    east = (degrees[:, 0] - degrees[known][0, 0] + 180) % 360 - 180
    return np.column_stack([east * np.cos(np.radians(degrees[known, 1].mean())), degrees[:, 1]])


def _beside_neighbours(points: Points, known: NDArray[np.bool_], edges: Edges) -> Points:
    """A bus with no place goes next to one that it is joined to, or else in a row under the map."""
    low, size = points[known].min(0), np.ptp(points[known], axis=0).max()
    step, placed = size / np.sqrt(len(points)) / 3, known.copy()
    neighbours: list[list[int]] = [[] for _ in points]
    for one, other in edges:
        neighbours[one].append(other)
        neighbours[other].append(one)
    waiting = deque(np.flatnonzero(known).tolist())
    while waiting:
        for bus in neighbours[beside := waiting.popleft()]:
            if not placed[bus]:
                turn = bus * GOLDEN_ANGLE
                points[bus], placed[bus] = points[beside] + step * np.array([np.cos(turn), np.sin(turn)]), True
                waiting.append(bus)
    points[~placed] = low + np.outer(np.linspace(0, size, (~placed).sum()), [1, 0]) - [0, 2 * step]
    return points


def _drawn(buses: int, edges: Edges) -> Points:
    """With its longest side across, as a screen's is."""
    command = [sys.executable, "-P", str(Path(__file__).with_name("graph_layout.py"))]
    graph = json.dumps([buses, edges]).encode()
    try:
        done = subprocess.run(command, input=graph, capture_output=True, timeout=MOST_SECONDS, check=True)
    except subprocess.SubprocessError as error:
        log.warning(f"Graphviz did not lay out the network, so its buses are drawn in a spiral: {error}")
        order = np.arange(buses)
        turns = order * GOLDEN_ANGLE
        return np.column_stack([np.sqrt(order) * np.cos(turns), np.sqrt(order) * np.sin(turns)])
    points = np.array(json.loads(done.stdout), float)
    points -= points.mean(0)
    return np.asarray(points @ np.linalg.eigh(points.T @ points)[1][:, ::-1])
