import json
import re
from pathlib import Path

import pytest

from tests.grid.judge import answer


@pytest.mark.usefixtures("compiled_kernels")
def test_the_manuals_example_has_the_cost_and_prices_that_it_states():
    page = (Path(__file__).parents[2] / "docs" / "grid.md").read_text()
    schedule = answer(json.loads(re.search(r"```json\n(.*?)```", page, re.S)[1])["problem"]).schedule
    assert f"It costs {schedule.total_cost:,.0f}." in page
    assert [bus.price for bus in schedule.buses] == [pytest.approx([20, 20]), pytest.approx([20, 70])]
