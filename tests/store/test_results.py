import random

from gridcommit.schema.results import BusSchedule, LineSchedule, StoreSchedule
from gridcommit.schema.solution import ConvergencePoint, Schedule
from gridcommit.store import convergence, lifecycle, reading

HOURS = 8784


def test_a_year_on_a_grid_comes_back_whole(store):
    draw = random.Random(1)

    def series():
        return [draw.random() for _ in range(HOURS)]

    solution = store.solution.model_copy(deep=True)
    schedule, run = solution.schedule, solution.statistics.runs[0]
    schedule.costs = schedule.costs.model_copy(update={"storage": 1, "reserves": 2, "links": 3, "bids": -4})
    schedule.storage = [StoreSchedule(name="s", charge_mw=series(), discharge_mw=[], spill_mw=[], level_mwh=series())]
    schedule.buses = [BusSchedule(name=str(bus), price=series()) for bus in range(10)]
    schedule.lines = [LineSchedule(name="l", flow_mw=series(), overload_mw=[2] * HOURS, contingency=[None] * HOURS)]
    schedule.multipliers, schedule.periods.shortfall_mw = {"demand": series()}, [0.5] * HOURS
    run.convergence = [ConvergencePoint(seconds=at, cost=1e9 - at, lower_bound=at) for at in range(3000)]
    job_id = store.add()
    store(lifecycle.succeed, store.claim(), solution, schedule.model_dump_json(), 1.0)

    assert Schedule.model_validate_json(store(reading.document, "ada", job_id, "schedule")[1]) == schedule
    assert store(reading.statistics, "ada", job_id) == solution.statistics
    assert store.count("schedules WHERE (storage_cost, reserves_cost, links_cost, bids_cost) = (1, 2, 3, -4)") == 1
    assert (store.job(job_id).unserved_mwh, store.job(job_id).overload_mwh) == (HOURS / 2, HOURS * 2)
    points = store(convergence.so_far, "ada", job_id).points
    assert (len(points), points[0], points[-1]) == (500, run.convergence[0], run.convergence[-1])
