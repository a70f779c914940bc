"""What a solve gives back."""

from typing import Literal

from gridcommit.schema.results import (
    BidSchedule,
    BusSchedule,
    ConstraintSchedule,
    LineSchedule,
    LinkSchedule,
    RenewableSchedule,
    ReserveSchedule,
    StoreSchedule,
    UnitSchedule,
)
from gridcommit.schema.values import Answer

StopReason = Literal["gap", "time_limit", "generations", "cancelled", "exhausted"]
FailureCode = Literal["infeasible", "no_schedule_found", "out_of_memory", "solver_error"]


class Progress(Answer):
    seconds: float
    cost: float | None = None
    """The true cost of the valid schedule that a cancel would keep."""
    lower_bound: float | None = None
    gap: float | None = None


class Costs(Answer):
    """These sum to the total."""

    fuel: float
    startup: float
    shutdown: float
    renewables: float
    penalties: float
    storage: float = 0.0
    reserves: float = 0.0
    links: float = 0.0
    bids: float = 0.0
    """What the bids pay, as a negative cost."""


class Periods(Answer):
    demand_mw: list[float]
    reserve_required_mw: list[float]
    reserve_mw: list[float]
    shortfall_mw: list[float]
    surplus_mw: list[float]
    reserve_shortfall_mw: list[float]
    energy_price: list[float]
    """Marginal cost per MWh of demand, with the commitment held fixed."""
    reserve_price: list[float]
    """Marginal cost per MWh of reserve, with the commitment held fixed."""


class FinalState(Answer):
    """Merge it into the unit of the same name in the next horizon."""

    name: str
    initial_hours: float
    initial_mw: float


class Schedule(Answer):
    total_cost: float
    costs: Costs
    lower_bound: float | None
    """No schedule costs less. Null for a method that proves none."""
    gap: float | None
    stop_reason: StopReason
    units: list[UnitSchedule]
    renewables: list[RenewableSchedule]
    periods: Periods
    final_state: list[FinalState]
    storage: list[StoreSchedule] = []
    bids: list[BidSchedule] = []
    reserves: list[ReserveSchedule] = []
    constraints: list[ConstraintSchedule] = []
    buses: list[BusSchedule] = []
    lines: list[LineSchedule] = []
    links: list[LinkSchedule] = []
    multipliers: dict[str, list[float]] = {}
    """The Lagrangian prices that a warm start begins from. Their keys may change between versions."""


class ConvergencePoint(Answer):
    seconds: float
    cost: float | None
    lower_bound: float | None


class RunStatistics(Answer):
    seed: int
    cost: float | None
    """Null for a run that found no schedule."""
    seconds: float
    generations: int
    evaluations: int
    convergence: list[ConvergencePoint]


class Statistics(Answer):
    """Costs over the runs that found a schedule."""

    best: float
    average: float
    worst: float
    std_dev: float
    runs: list[RunStatistics]


class Solution(Answer):
    schedule: Schedule
    statistics: Statistics
    warnings: list[str]
    """What the solve adds to the problem's own warnings, such as a penalty that was paid."""


class Cause(Answer):
    """One rule that cannot be kept."""

    rule: Literal["demand", "surplus", "reserve", "unit", "line", "constraint", "store"]
    """Too little output, too much, too little reserve, a line or a constraint, or a plant's own rules clash."""
    periods: list[int]
    mw: float | None = None
    """By how much the rule is missed, at most."""
    units: list[str] = []
    buses: list[str] = []
    lines: list[str] = []
    detail: str
    remedy: str


class Failure(Answer):
    """Why a job ended without a schedule."""

    code: FailureCode
    detail: str
    periods: list[int] = []
    causes: list[Cause] = []


class SolveError(Exception):
    def __init__(self, failure: Failure) -> None:
        super().__init__(failure)
        self.failure = failure

    def __str__(self) -> str:
        return self.failure.detail
