import random
from collections import Counter

import numpy as np
import pytest
from scipy.sparse.csgraph import connected_components

from gridcommit.app.intake.errors import InputError
from tests.intake.jobs import faults, grid, line, read


@pytest.mark.parametrize("base", [1e-6, 1, 1e4])
def test_reactances_that_cancel_round_a_loop_are_named_on_any_base(base):
    buses = [*grid()["buses"], {"name": "d"}]
    lines = [line("ad", base), line("ab", 0.1 * base), line("bc", 0.2 * base), line("ca", -0.3 * base)]
    [fault] = faults(grid(buses=buses, lines=lines))
    assert fault.pointer == "/problem/lines/3/reactance"
    assert fault.detail.startswith("The reactances of lines 'ca', 'bc', 'ab' cancel")


def test_reactances_that_cancel_after_a_loss_are_refused_only_if_it_is_listed():
    lines = [line("ab1"), line("ab2", -0.1), line("ab3", 0.5), line("bc")]
    [fault] = faults(grid(lines=lines))
    assert fault.detail.startswith("After the loss of line 'ab3', the reactances of lines 'ab1', 'ab2' cancel")
    assert read(grid(lines=lines, contingencies=["ab1", "ab2"])).warnings == []


@pytest.mark.parametrize("reactances", [(0.1, -0.1, 0.2), (0.1, 0.2, -0.29999), (1e-8, 10, -0.5), (-1, -1, -2)])
def test_reactances_that_leave_the_flows_defined_are_accepted(reactances):
    assert read(grid(lines=list(map(line, ("ab", "bc", "ca"), reactances)))).warnings == []


def islands_and_nullity(lines):
    incidence = np.array([[(each["from_bus"] == bus) - (each["to_bus"] == bus) for bus in "abcde"] for each in lines])
    matrix = incidence.T / [each["reactance"] for each in lines] @ incidence
    return connected_components(abs(incidence.T) @ abs(incidence))[0], 5 - np.linalg.matrix_rank(matrix, 1e-9)


def test_a_network_is_refused_just_when_its_matrix_is_singular_intact_or_after_a_loss():
    draw, seen = random.Random(0), Counter()
    buses = [*grid()["buses"], {"name": "d"}, {"name": "e"}]
    for _ in range(150):
        names = ["".join(draw.sample("abcde", 2)) + str(n) for n in range(draw.randint(3, 7))]
        lines = [line(name, draw.choice([1, 1, 1, 2, -1, -2])) for name in names]
        islands, nullity = islands_and_nullity(lines)
        after = [islands_and_nullity([each for each in lines if each is not lost]) for lost in lines]
        truth = "The" if nullity > islands else "After" if (islands, islands + 1) in after else "accepted"
        try:
            found = read(grid(buses=buses, lines=lines)) and "accepted"
        except InputError as refusal:
            found = str(refusal).split()[0]
        assert found == truth, lines
        seen[truth] += 1
    assert min(seen.values()) > 10 and len(seen) == 3
