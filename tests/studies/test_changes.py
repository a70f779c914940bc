import copy

import pytest

from gridcommit.app.intake.errors import InputError
from gridcommit.app.intake.limits import Limits
from gridcommit.app.intake.submission import validate_job
from gridcommit.app.studies.changes import changed
from gridcommit.app.web.example_grid import example_grid

GRID = example_grid()["problem"]


def test_lists_merge_by_name_and_the_base_stays_as_it_was():
    before = copy.deepcopy(GRID)
    units = [{"name": "new"}, {"name": "Mill gas", "max_mw": 1, "fuel": None}, {"name": "Quarry coal", "remove": True}]
    problem = changed(GRID, {"units": units, "storage": None, "lines": [], "shortfall_penalty": None})
    assert [unit["name"] for unit in problem["units"]] == [
        "Harbour gas",
        "Mill gas",
        "City turbine",
        "Bay diesel",
        "new",
    ]
    assert (problem["units"][1]["max_mw"], problem["units"][1]["min_mw"], "fuel" in problem["units"][1]) == (
        1,
        40,
        False,
    )
    assert (problem["lines"], {"storage", "shortfall_penalty"} & set(problem), before) == (GRID["lines"], set(), GRID)


@pytest.mark.parametrize(
    ("kind", "one", "other"),
    [
        ("units", {"cost_linear": 1, "cost_constant": 2}, {"cost_curve": []}),
        ("units", {"hot_start_cost": 1, "cold_start_hours": 2}, {"startup_costs": []}),
        ("buses", {"demand_share": 1}, {"demand_mw": 2}),
        ("reserves", {"providers": ["a"], "tags": {"a": "b"}}, {"providers": ["b"], "tags": {"c": "d"}}),
        ("constraints", {"output": {"a": 1}}, {"output": {"b": 1}}),
    ],
)
def test_one_side_of_an_or_drops_the_other_and_what_is_nested_is_replaced_whole(kind, one, other):
    one, other = ({kind: [{"name": "x"} | side]} for side in (one, other))
    assert (changed(one, other), changed(other, one)) == (other, one)


@pytest.mark.parametrize(
    ("changes", "words"),
    [
        ({"buses": [{"name": "Bay", "remove": True}]}, "Bay"),
        ({"units": [{"name": "Mill gas", "remove": True}]}, "Mill gas"),
        ({"lines": [{"name": "Nowhere", "remove": True}]}, "no 'Nowhere'"),
        ({"units": [{"name": "Mill gas"}, {"name": "Mill gas"}]}, "twice"),
        ({"units": [{"max_mw": 1}]}, "with a name"),
        ({"units": [{"name": "Mill gas", "remove": "yes"}]}, "true or false"),
        ({"units": [{"name": "Mill gas", "max_mv": None}]}, "max_mw"),
    ],
)
def test_a_name_that_is_unknown_or_still_used_is_refused(changes, words):
    with pytest.raises(InputError, match=words):
        validate_job({"problem": changed(GRID, changes)}, Limits())
