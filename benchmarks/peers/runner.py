"""python runner.py TOOL FILE TARGET SECONDS: one side of the race. It loads one tool, and prints the cost."""

import math
import os
import sys
from pathlib import Path


def gridcommit(path: Path, target: float, seconds: float) -> float:
    from gridcommit.app.intake.limits import LOCAL_LIMITS
    from gridcommit.app.intake.submission import read_document
    from gridcommit.solver.solve import solve

    job = read_document(path.read_bytes(), LOCAL_LIMITS, {"gap": 0, "time_limit_seconds": seconds}).job
    costs = [math.inf]
    solution = solve(
        job.problem,
        job.options,
        on_progress=lambda progress: costs.append(math.inf if progress.cost is None else progress.cost),
        cancelled=lambda: costs[-1] <= target,
    )
    return solution.schedule.total_cost


def pypsa(path: Path, target: float, seconds: float) -> float:
    from pypsa import Network, options

    options.general.allow_network_requests = False  # It would look for a newer release on the clock.
    network = Network(path)
    network.optimize(solver_name="highs", threads=1, time_limit=seconds, objective_target=target, log_to_console=False)
    cost = network.model.solver_model.getInfo().objective_function_value
    return cost or math.inf


if __name__ == "__main__":
    tool, file, *numbers = sys.argv[1:]
    print({"gridcommit": gridcommit, "pypsa": pypsa}[tool](Path(file), *map(float, numbers)), flush=True)
    os._exit(0)  # Neither side is timed while it tidies up.
