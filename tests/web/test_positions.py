"""Where the map puts each bus."""

import math
from itertools import combinations

import pytest

from gridcommit.app.web import positions
from gridcommit.schema.problem import Problem


def laid_out(places, joins):
    """`places` are (latitude, longitude), or None."""
    buses = [
        {"name": f"b{n}", "demand_share": 1} | dict(zip(("latitude", "longitude"), at or ()))
        for n, at in enumerate(places)
    ]
    lines = [
        {"name": f"l{n}", "from_bus": f"b{a}", "to_bus": f"b{b}", "reactance": 1} for n, (a, b) in enumerate(joins)
    ]
    wind = {"name": "wind", "bus": "b0", "max_mw": 1}
    layout = positions.bus_layout(Problem(demand_mw=[1], renewables=[wind], buses=buses, lines=lines))
    points = list(zip(layout.x, layout.y))
    assert all(0 <= part <= 1 for point in points for part in point)
    return layout.geographic, points


def test_coordinates_are_true_to_scale_and_cross_the_date_line():
    geographic, points = laid_out([(59, 179), (61, 179), (60, -179)], [(0, 1), (1, 2)])
    assert geographic
    assert points == [(0, 0), (0, 1), (0.5, 0.5)]


def test_a_bus_with_no_coordinates_goes_beside_its_neighbour():
    geographic, points = laid_out([(50, 0), (50, 9), (55, 4), None, None], [(0, 1), (1, 2), (1, 3)])
    assert geographic
    assert 0 < math.dist(points[3], points[1]) < 0.2
    assert len(set(points)) == 5


@pytest.mark.parametrize(("side", "place"), [(4, None), (4, (0, 0)), (18, None)])
def test_without_coordinates_joined_buses_are_near_and_islands_apart(side, place):
    mesh = [(n, n + 1) for n in range(side**2) if (n + 1) % side] + [(n, n + side) for n in range(side**2 - side)]
    geographic, points = laid_out([place] * (side**2 + 2), mesh)
    assert not geographic
    assert max(math.dist(points[a], points[b]) for a, b in mesh) < 2 / side
    assert min(math.dist(a, b) for a, b in combinations(points, 2)) > 0.1 / side


def test_one_bus_has_a_place():
    assert laid_out([None], []) == (False, [(0, 0)])


def test_a_layout_that_takes_too_long_gives_way_to_a_spiral(monkeypatch, caplog):
    monkeypatch.setattr(positions, "MOST_SECONDS", 0)
    assert len(set(laid_out([None] * 5, [(0, 1)])[1])) == 5
    assert "spiral" in caplog.text
