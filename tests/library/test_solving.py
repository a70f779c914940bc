import os
import pickle
import signal

import pandas as pd
import pytest

import gridcommit
from tests.harness.jobs import SMALL_COST, lasting


def test_a_result_has_frames_by_time_and_passes_the_check(problem, tmp_path):
    result = gridcommit.solve(problem, gap=0)
    assert result.total_cost == pytest.approx(SMALL_COST)
    assert result.output.loc[pd.Timestamp("2027-01-12 01:00+01:00")].to_dict() == {"coal": 250, "gas": 50}
    assert result.prices["system"].tolist() == pytest.approx([20, 45, 20])
    assert result.frame("units", "on")["gas"].tolist() == [False, True, False]
    assert result.plants.loc["gas"].tolist() == [50, 1, 1]
    assert result.problem == problem
    assert pickle.loads(pickle.dumps(result)).output.equals(result.output)
    result.save(tmp_path / "schedule.json")
    assert gridcommit.check(problem, tmp_path / "schedule.json").total_cost == pytest.approx(SMALL_COST)
    assert gridcommit.check(problem, result)
    assert not gridcommit.check(problem.change(demand_mw=[150, 300, 210]), result)


def test_a_result_that_sheds_load_says_so_wherever_it_shows_and_names_stay_text(problem):
    short = {"demand_mw": [150, 400, 200], "reserve_fraction": None, "shortfall_penalty": 900}
    wind = [{"name": "<b>x</b>", "max_mw": 10}]
    result = gridcommit.solve(problem.change(name="<i>", renewables=wind, **short))
    assert result.unserved_mwh == pytest.approx(40)
    assert "unserved energy 40.0 MWh in 1 period" in repr(result)
    comparison = gridcommit.solve(problem).compare(result)
    assert (comparison.unserved_mwh, comparison.plants.energy_mwh["<b>x</b>"]) == pytest.approx((40, 30))
    for html in (result._repr_html_(), comparison._repr_html_()):
        assert ("Unserved" in html, "&lt;b&gt;x" in html, "<b>x" in html, "<i>" in html) == (True, True, False, False)
    traces = {trace.name: trace.y for trace in result.plot().data}
    assert (traces["Unserved"][1], traces["&lt;b&gt;x&lt;/b&gt;"][1]) == pytest.approx((40, 10))


def test_an_infeasible_problem_raises_with_its_periods(problem):
    with pytest.raises(gridcommit.SolveError, match="Period 1") as raised:
        gridcommit.solve(problem.change(demand_mw=[150, 400, 200]))
    assert (raised.value.code, raised.value.periods) == ("infeasible", [1])


def test_ctrl_c_gives_the_best_so_far_and_then_works_as_it_did(compiled_kernels):
    job, seen, before = lasting(), [], signal.getsignal(signal.SIGINT)

    def interrupt(progress):
        if progress.cost and not seen:
            seen.append(progress.cost)
            os.kill(os.getpid(), signal.SIGINT)

    result = gridcommit.solve(job["problem"], progress=interrupt, **job["options"])
    assert (result.stop_reason, signal.getsignal(signal.SIGINT)) == ("cancelled", before)
    assert result.total_cost <= seen[0] + 0.01
    assert gridcommit.check(job["problem"], result)


def test_a_grids_result_has_a_frame_for_each_series_and_a_plot_of_its_stores(compiled_kernels):
    result = gridcommit.solve(gridcommit.example(), gap=0.02)
    assert result.output.sum(axis="columns").tolist() == pytest.approx(result.periods["demand_mw"].tolist(), abs=0.01)
    assert (result.prices.shape, result.prices["City"].mean() > result.prices["Ford"].mean()) == ((24, 8), True)
    assert result.frame("reserves", "held_mw")["Fast reserve"].sum(axis="columns").min() == pytest.approx(70)
    assert result.frame("constraints", "value").index.tolist() == [pd.Timestamp("2027-03-16")]
    assert not result.frame("buses", "shortfall_mw").any(axis=None)
    levels = next(trace.y for trace in result.plot().data if trace.name == "City battery, level")
    assert list(levels) == result.frame("storage", "level_mwh")["City battery"].tolist()
