"""The judges themselves."""

import pytest

from tests.grid.oracle import optimum
from tests.grid.prices import wrong_prices
from tests.grid.traps import OPTIMA, trap


@pytest.mark.parametrize("name", OPTIMA)
def test_the_oracle_gives_the_listed_optimum(name):
    assert optimum(trap(name)) == pytest.approx(OPTIMA[name], abs=0.005)


@pytest.mark.parametrize(
    ("at_b", "on_ac", "wrong"), [(55, 135, []), (54.9, 135, ["('bus', 'b', 0)"]), (55, 90, ["('line', 'ac', 0)"])]
)
def test_a_wrong_price_is_seen(at_b, on_ac, wrong):
    schedule = {
        "units": [{"name": name, "on": [True]} for name in ("cheap", "dear")],
        "periods": {"reserve_price": [0]},
        "buses": [{"name": name, "price": [price]} for name, price in zip("abc", (10, at_b, 100))],
        "lines": [{"name": "ab", "flow_mw": [30]}, {"name": "ac", "price": [on_ac]}],
        "reserves": [],
        "constraints": [],
    }
    assert [fault.split(":")[0] for fault in wrong_prices(trap("loop-flow"), schedule)] == wrong
