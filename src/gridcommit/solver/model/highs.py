"""Hand a matrix to HiGHS, under a stop rule."""

import math
from collections.abc import Callable, Mapping
from typing import Any, NamedTuple

import highspy
import numpy as np

from gridcommit.solver.kernel import Floats, Ints
from gridcommit.solver.model.program import Matrix
from gridcommit.solver.stop import StopRule

Settings = Mapping[str, bool | int | float | str]
_STATUS = highspy.HighsModelStatus


class Outcome(NamedTuple):
    finished: bool  # solved, to the gap asked for
    infeasible: bool
    timed_out: bool
    solution: Floats | None
    duals: Floats
    bound: float
    work: int  # simplex iterations: a measure of effort that does not depend on the clock


def money_scale(typical_price: float) -> float:
    """A power of two that brings prices to where HiGHS's absolute tolerances suit them."""
    return float(2.0 ** round(math.log2(32 / typical_price)))


def new_highs(stop: StopRule, settings: Settings) -> Any:
    highs: Any = highspy.Highs()
    # Each calling thread has a scheduler, and HiGHS refuses to run on one made for another number of threads.
    highs.resetGlobalScheduler(True)
    for name, value in {"output_flag": False, "threads": 1, **settings}.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name}={value!r}")

    def interrupt(event: Any) -> None:
        if stop():
            event.interrupt()

    for callback in (highs.cbSimplexInterrupt, highs.cbIpmInterrupt, highs.cbMipInterrupt):
        callback.subscribe(interrupt)
    return highs


def optimise(
    matrix: Matrix,
    typical_price: float,
    stop: StopRule,
    settings: Settings,
    *,
    start: tuple[Ints, Floats] | None = None,
    on_solution: Callable[[Floats], object] | None = None,
    on_bound: Callable[[float], None] | None = None,
) -> Outcome:
    highs, scale = new_highs(stop, settings), money_scale(typical_price)
    highs.passModel(
        *(len(matrix.cost), len(matrix.row_low), len(matrix.values)),
        *(highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, matrix.offset * scale),
        *(matrix.cost * scale, matrix.low, matrix.high, matrix.row_low, matrix.row_high),
        *(matrix.starts, matrix.columns, matrix.values, matrix.integer.astype(np.int32)),
    )
    if start is not None and len(start[0]):
        highs.setSolution(len(start[0]), start[0].astype(np.int32), start[1])
    if on_solution:
        highs.cbMipImprovingSolution.subscribe(lambda event: on_solution(np.array(event.data_out.mip_solution)))
    if on_bound:
        highs.cbMipInterrupt.subscribe(lambda event: on_bound(event.data_out.mip_dual_bound / scale))
    highs.run()
    highs.clearCallbacks()  # they refer back to the solver, which would keep its memory until a collection
    status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    if status == _STATUS.kMemoryLimit:
        raise MemoryError("HiGHS ran out of memory")
    finished, found = status == _STATUS.kOptimal, info.primal_solution_status == highspy.kSolutionStatusFeasible
    if matrix.integer.any():
        trusted = finished or status in (_STATUS.kInterrupt, _STATUS.kSolutionLimit, _STATUS.kTimeLimit)
        bound = info.mip_dual_bound if trusted else -math.inf
    else:
        bound = info.objective_function_value if finished else -math.inf
    return Outcome(
        finished=finished,
        infeasible=status in (_STATUS.kInfeasible, _STATUS.kUnboundedOrInfeasible),
        timed_out=status == _STATUS.kTimeLimit,
        solution=np.array(solution.col_value) if found or finished else None,
        duals=np.array(solution.row_dual) / scale,
        bound=bound / scale,
        work=info.simplex_iteration_count,
    )
