"""python -m benchmarks [NAME ...]"""

import sys

from benchmarks import (
    ablation,
    departures,
    exports,
    gains,
    grids,
    growth,
    horizons,
    paper,
    peers,
    quality,
    race,
    release,
    scaling,
    service,
)
from gridcommit.solver.solve import warm_up

BENCHMARKS = {
    "paper": paper.run,
    "departures": departures.run,
    "race": race.run,
    "release": release.run,
    "grids": grids.published,
    "grid-race": grids.race,
    "growth": growth.run,
    "fine": horizons.fine,
    "year": horizons.year,
    "small": horizons.small,
    "rts": quality.rts,
    "kazarlis": quality.kazarlis,
    "pglib": quality.pglib,
    "scaling": scaling.run,
    "ablation": ablation.run,
    "threads": gains.threads,
    "warm": gains.warm,
    "exports": exports.run,
    **peers.BENCHMARKS,
    **service.BENCHMARKS,
}


def main(names: list[str]) -> None:
    if unknown := set(names) - set(BENCHMARKS):
        raise SystemExit(f"No benchmark named {', '.join(unknown)}. There are: {', '.join(BENCHMARKS)}.")
    warm_up()
    for name in names or BENCHMARKS:
        print(f"\n## {name}", flush=True)
        BENCHMARKS[name]()


if __name__ == "__main__":
    main(sys.argv[1:])
