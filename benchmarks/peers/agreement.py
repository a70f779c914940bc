"""Random networks, written and solved by PyPSA itself, against our optimum for the file."""

import logging
import math
import tempfile
import warnings
from pathlib import Path

from benchmarks.peers.answers import schedule_of
from benchmarks.table import header, row, verdict
from gridcommit.app.readers.paths import content_of
from gridcommit.schema.solution import SolveError

EXPORTS = {"network.nc": "export_to_netcdf", "network": "export_to_csv_folder", "network.xlsx": "export_to_excel"}
TOLERANCE = 1e-5


def run(seeds: range = range(60)) -> None:
    logging.disable(logging.ERROR)
    costs = {seed: _both_costs(seed) for seed in seeds}
    logging.disable(logging.NOTSET)
    solved = [(ours, theirs) for ours, theirs in costs.values() if math.isfinite(ours + theirs)]
    apart = [seed for seed, pair in costs.items() if not math.isclose(*pair, rel_tol=TOLERANCE)]
    worst = max(abs(ours / theirs - 1) for ours, theirs in solved)
    header("networks", "solved by both", "worst difference", "seeds that disagree", "same optimum")
    row(len(costs), len(solved), f"{worst:.1e}", [(seed, *costs[seed]) for seed in apart] or "none", verdict(not apart))


def _both_costs(seed: int) -> tuple[float, float]:
    """Infinite where there is no schedule."""
    content, theirs = solved_file(seed)
    try:
        return schedule_of(content).total_cost, theirs
    except SolveError as error:
        return math.inf if error.failure.code == "infeasible" else math.nan, theirs


def solved_file(seed: int) -> tuple[bytes, float]:
    """A file, and PyPSA's optimum. Every other file is saved after the solve, with its results."""
    from benchmarks.peers.networks import random_network

    name = list(EXPORTS)[seed % len(EXPORTS)]
    with warnings.catch_warnings(action="ignore"), tempfile.TemporaryDirectory() as folder:
        network, path = random_network(seed), Path(folder, name)
        if not seed % 2:
            getattr(network, EXPORTS[name])(path)
        status, _ = network.optimize(solver_name="highs", mip_rel_gap=0, threads=1, log_to_console=False)
        if seed % 2:
            getattr(network, EXPORTS[name])(path)
        return content_of(path), network.objective if status == "ok" else math.inf
