"""Try the solver on many random problems: python -m tests.grid.fuzz 0 1000 --prices --save FOLDER"""

import argparse
import copy
import json
import logging
import re
import traceback
from pathlib import Path

from pydantic import ValidationError

from gridcommit.schema.problem import Problem
from gridcommit.solver.solve import warm_up
from tests.conftest import Raising
from tests.grid import warm_starts
from tests.grid.judge import faults
from tests.grid.oracle import optimum
from tests.grid.paths import PATHS
from tests.grid.random_grids import random_grid


def trial(problem, seed, method, flags):
    best = optimum(problem)
    try:
        start = flags.warm and getattr(warm_starts, flags.warm)(problem, seed)
        options = {"method": method, "gap": flags.gap, "time_limit_seconds": flags.seconds}
        options |= {"parameters": PATHS[flags.paths], "threads": flags.threads}
        return faults(problem, best, warm_start=start, pick_prices=list if flags.prices else None, **options)
    except Exception as error:
        place = traceback.extract_tb(error.__traceback__)[-1]
        return [f"raises {type(error).__name__} at {Path(place.filename).name}:{place.lineno}: {str(error)[:300]}"]


def shrink(problem, still_fails):
    """Drop parts, keys and periods, one at a time, for as long as the fault stays."""
    while True:
        smaller = next((each for each in _reductions(problem) if _valid(each) and still_fails(each)), None)
        if smaller is None:
            return problem
        problem = smaller


def _reductions(problem):
    periods = Problem.model_validate(problem).periods
    yield from (_cut(problem, periods, part) for part in (slice(1, None), slice(-1)) if periods > 1)
    for *parents, last in sorted(_paths(problem), key=len):
        container = smaller = copy.deepcopy(problem)
        for key in parents:
            container = container[key]
        del container[last]
        yield smaller


def _paths(value):
    named = isinstance(value, list) and all(isinstance(each, dict | str) for each in value)
    for key, inner in value.items() if isinstance(value, dict) else enumerate(value) if named else ():
        yield (key,)
        yield from ((key, *path) for path in _paths(inner))


def _cut(value, periods, part):
    if isinstance(value, dict):
        return {key: _cut(inner, periods, part) for key, inner in value.items()}
    if isinstance(value, list) and len(value) == periods and not any(isinstance(each, dict | str) for each in value):
        return value[part]
    return [_cut(each, periods, part) for each in value] if isinstance(value, list) else value


def _valid(problem):
    try:
        return bool(Problem.model_validate(problem)) and "units" in problem
    except ValidationError:
        return False


def _kind(found):
    return re.sub(r"[-\d.]+(e[-+]\d+)?|inf", "", found[0])[:22] if found else None


def main():
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("first", type=int)
    parser.add_argument("end", type=int)
    parser.add_argument("--methods", nargs="+", default=["hybrid", "milp"])
    parser.add_argument("--size", type=int, default=1, help="scales the numbers of plants, buses and lines")
    parser.add_argument("--gap", type=float, default=0)
    parser.add_argument("--seconds", type=float, default=20)
    parser.add_argument("--prices", action="store_true", help="try every price too")
    parser.add_argument("--paths", choices=PATHS, default="usual", help="lower the solver's thresholds")
    parser.add_argument("--threads", type=int, default=1)
    parser.add_argument("--warm", choices=["stale", "misleading"])
    parser.add_argument("--save", type=Path, help="shrink the first two faults of each kind, and write them here")
    flags, kinds = parser.parse_args(), []
    logging.getLogger("gridcommit.solver.bounds").addHandler(Raising())
    warm_up()
    for seed in range(flags.first, flags.end):
        for method in flags.methods:
            if found := trial(problem := random_grid(seed, flags.size), seed, method, flags):
                print(f"seed {seed}, {method}: {found[0]}", flush=True)
                kinds.append(_kind(found))
                if flags.save and kinds.count(kinds[-1]) <= 2:
                    _save(problem, seed, method, flags, kinds[-1])
    print(f"{len(kinds)} faults in {flags.end - flags.first} problems")
    return bool(kinds)


def _save(problem, seed, method, flags, kind):
    small = shrink(problem, lambda each: _kind(trial(each, seed, method, flags)) == kind)
    path = flags.save / f"grid-{flags.size}-{seed}-{method}.json"
    path.write_text(json.dumps({"problem": small, "options": {"method": method, "gap": flags.gap}}))
    print(f"  {path}: {trial(small, seed, method, flags)[:1]}", flush=True)


if __name__ == "__main__":
    raise SystemExit(main())
