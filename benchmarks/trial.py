"""One measured solve. Each has a process of its own, so that its memory is its own and nothing outlives it."""

import json
import math
import multiprocessing
import re
import time
from collections.abc import Mapping
from dataclasses import dataclass, field
from multiprocessing.connection import Connection
from pathlib import Path
from typing import Any

from benchmarks.settings import KEEP
from gridcommit.schema.options import Options
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Progress, Solution, SolveError
from gridcommit.schema.warm_start import WarmStart
from gridcommit.solver.search import Method
from gridcommit.solver.solve import solve
from gridcommit.solver.validation.check import check


@dataclass(frozen=True)
class Trial:
    problem: Problem
    options: Mapping[str, Any] = field(default_factory=dict)
    target: float = -math.inf  # the solve is cancelled once its progress shows this cost
    threads: int = 1
    warm_start: WarmStart | None = None
    method: Method | None = None
    label: str = ""  # under which its schedule is kept


@dataclass(frozen=True)
class Result:
    solution: Solution | None
    failure: str | None  # its code
    seconds: float  # of the whole call, from the parsed problem to the validated answer
    to_target: float  # until progress showed the target; the time limit if it never did
    reached: bool
    progress: list[Progress]
    idle_mb: float  # resident before the solve, with the kernels loaded
    peak_mb: float


def measure(trial: Trial) -> Result:
    context = multiprocessing.get_context("forkserver")
    context.set_forkserver_preload(["benchmarks.trial", "benchmarks.warmed"])
    ours, theirs = context.Pipe(duplex=False)
    process = context.Process(target=_solve, args=(trial, theirs))
    process.start()
    theirs.close()
    try:
        return ours.recv()
    finally:
        process.kill()
        process.join()


def _solve(trial: Trial, answer: Connection) -> None:
    options, progress, hits = Options(**trial.options), list[Progress](), list[float]()

    def watch(report: Progress) -> None:
        progress.append(report)
        if report.cost is not None and report.cost <= trial.target:
            hits.append(report.seconds)

    failure, idle, began = None, _megabytes("VmRSS"), time.perf_counter()
    try:
        solution = solve(
            trial.problem,
            options,
            on_progress=watch,
            cancelled=lambda: bool(hits),
            warm_start=trial.warm_start,
            threads=trial.threads,
            method=trial.method,
        )
    except SolveError as error:
        solution, failure = None, error.failure.code
    seconds, peak = time.perf_counter() - began, _megabytes("VmHWM")
    if solution and (violations := check(trial.problem, solution.schedule.model_dump()).violations):
        raise AssertionError(violations)
    if solution and trial.label and KEEP:
        name = trial.label.replace("/", "-")
        (KEEP / f"{name}.problem.json").write_text(json.dumps(trial.problem.as_given()))
        (KEEP / f"{name}.schedule.json").write_text(solution.schedule.model_dump_json())
    to_target = min([*hits, options.time_limit_seconds])
    answer.send(
        Result(solution, failure, seconds, to_target, to_target < options.time_limit_seconds, progress, idle, peak)
    )


def _megabytes(key: str) -> float:
    return int(re.findall(rf"{key}:\s*(\d+)", Path("/proc/self/status").read_text())[0]) * 1024 / 1e6
