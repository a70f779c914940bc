"""HiGHS, and how its answers are read."""

import math
import threading
from collections.abc import Mapping
from typing import Any, Literal, NamedTuple

import highspy
import numpy as np

from gridcommit.solver.data.arrays import Sparse
from gridcommit.solver.kernel import Flags, Floats

Settings = Mapping[str, bool | int | float | str]
# stopped: by an interrupt, or a limit on work that was asked for. failed: by anything else.
Ending = Literal["solved", "infeasible", "time_limit", "stopped", "failed"]

_STATUS = highspy.HighsModelStatus
_ENDINGS: dict[Any, Ending] = {
    _STATUS.kOptimal: "solved",
    _STATUS.kInfeasible: "infeasible",
    _STATUS.kUnboundedOrInfeasible: "infeasible",  # every cost is bounded below
    _STATUS.kTimeLimit: "time_limit",
    _STATUS.kInterrupt: "stopped",
    _STATUS.kSolutionLimit: "stopped",
    _STATUS.kObjectiveBound: "stopped",
}
_scheduler = threading.local()


class Outcome(NamedTuple):
    ending: Ending
    status: str  # in HiGHS's words
    solution: Floats | None
    duals: Floats
    cost: float
    bound: float
    work: int  # simplex iterations: a measure of effort that does not depend on the clock

    @property
    def finished(self) -> bool:
        return self.ending == "solved"


def money_scale(typical_price: float) -> float:
    """A power of two that brings prices to where HiGHS's absolute tolerances suit them."""
    return float(2.0 ** round(math.log2(32 / typical_price)))


def new_highs(settings: Settings) -> Any:
    highs: Any = highspy.Highs()
    configure(highs, {"output_flag": False, "threads": 1, **settings})
    return highs


def configure(highs: Any, settings: Settings) -> None:
    for name, value in settings.items():
        if highs.setOptionValue(name, value) != highspy.HighsStatus.kOk:
            raise ValueError(f"HiGHS refused the option {name}={value!r}")


def load(
    highs: Any,
    cost: Floats,
    low: Floats,
    high: Floats,
    rows: Sparse,
    row_low: Floats,
    row_high: Floats,
    integer: Flags | None = None,
    offset: float = 0.0,
) -> None:
    kinds = np.zeros(len(cost), np.int32) if integer is None else integer.astype(np.int32)
    highs.passModel(
        *(len(cost), len(row_low), rows.nnz, highspy.MatrixFormat.kRowwise, highspy.ObjSense.kMinimize, offset),
        *(cost, low, high, row_low, row_high, rows.indptr.astype(np.int32), rows.indices.astype(np.int32), rows.data),
        kinds,
    )


def run_highs(highs: Any, scale: float = 1.0, *, integer: bool = False) -> Outcome:
    """Solve, and give money in the problem's own units: the model's costs are `scale` times those."""
    # Each calling thread has a scheduler, and HiGHS refuses to run on one made for another number of threads.
    threads = highs.getOptionValue("threads")[1]
    if getattr(_scheduler, "threads", None) != threads:
        highs.resetGlobalScheduler(True)
        _scheduler.threads = threads
    highs.run()
    status, info, solution = highs.getModelStatus(), highs.getInfo(), highs.getSolution()
    if status == _STATUS.kMemoryLimit:
        raise MemoryError("HiGHS ran out of memory")
    ending = _ENDINGS.get(status, "failed")
    found = ending == "solved" or (integer and info.primal_solution_status == highspy.kSolutionStatusFeasible)
    cost = info.objective_function_value / scale if found else math.inf
    if integer:
        bound = -math.inf if ending in ("failed", "infeasible") else info.mip_dual_bound / scale
    else:
        bound = cost if found else -math.inf
    return Outcome(
        ending=ending,
        status=highs.modelStatusToString(status),
        solution=np.array(solution.col_value) if found else None,
        duals=np.empty(0) if integer else np.array(solution.row_dual) / scale,
        cost=cost,
        bound=bound,
        work=info.simplex_iteration_count,
    )
