"""What changed from one schedule to another."""

from itertools import pairwise

from gridcommit.schema.job import Misses
from gridcommit.schema.problem import Problem
from gridcommit.schema.solution import Costs, Schedule
from gridcommit.schema.values import Answer

Solved = tuple[Problem, Schedule]


class PlantUse(Answer):
    name: str
    energy_mwh: float = 0.0
    """A store's is discharge less charge; a bid's is what it is served."""
    starts: int = 0
    hours_on: float = 0.0


class Difference(Answer):
    """Every figure is the other job's less this job's."""

    total_cost: float
    costs: Costs
    unserved_mwh: float
    overload_mwh: float
    plants: list[PlantUse]
    """Every plant of either job. One that a job lacks counts as 0 there."""


def difference(this: Solved, other: Solved) -> Difference:
    before, after = plant_use(*this), plant_use(*other)
    missed, missed_after = (Misses.of(schedule, problem.period_minutes) for problem, schedule in (this, other))
    nothing = PlantUse(name="")
    return Difference(
        total_cost=other[1].total_cost - this[1].total_cost,
        costs=Costs(**{kind: getattr(other[1].costs, kind) - cost for kind, cost in this[1].costs}),
        unserved_mwh=missed_after.unserved_mwh - missed.unserved_mwh,
        overload_mwh=missed_after.overload_mwh - missed.overload_mwh,
        plants=[_less(name, after.get(name, nothing), before.get(name, nothing)) for name in before | after],
    )


def difference_of_texts(problem: str, schedule: str, other_problem: str, other_schedule: str) -> str:
    """From JSON to JSON, for a side process."""
    this = Problem.model_validate_json(problem), Schedule.model_validate_json(schedule)
    other = Problem.model_validate_json(other_problem), Schedule.model_validate_json(other_schedule)
    return difference(this, other).model_dump_json()


def plant_use(problem: Problem, schedule: Schedule) -> dict[str, PlantUse]:
    hours = problem.period_minutes / 60
    uses = [
        PlantUse(
            name=ran.name,
            energy_mwh=sum(ran.output_mw) * hours,
            starts=sum(now and not before for before, now in pairwise([(unit.initial_hours or 0) > 0, *ran.on])),
            hours_on=sum(ran.on) * hours,
        )
        for unit, ran in zip(problem.units, schedule.units)
    ]
    sums = {plant.name: sum(plant.output_mw) for plant in schedule.renewables}
    sums |= {store.name: sum(store.discharge_mw) - sum(store.charge_mw) for store in schedule.storage}
    sums |= {bid.name: sum(bid.served_mw) for bid in schedule.bids}
    uses += [PlantUse(name=name, energy_mwh=mw * hours) for name, mw in sums.items()]
    return {use.name: use for use in uses}


def _less(name: str, after: PlantUse, before: PlantUse) -> PlantUse:
    return PlantUse(
        name=name,
        energy_mwh=after.energy_mwh - before.energy_mwh,
        starts=after.starts - before.starts,
        hours_on=after.hours_on - before.hours_on,
    )
