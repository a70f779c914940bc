import pytest

from tests.intake.jobs import grid, grid_with, line, read

SPURS = "defghij"


@pytest.mark.parametrize(
    ("problem", "warning"),
    [
        (
            grid(
                buses=grid()["buses"] + [{"name": bus} for bus in SPURS],
                lines=grid()["lines"] + [line(f"a{bus}") for bus in SPURS],
            ),
            "7 contingencies are left out, since the loss would split an island: lines ad, ae, af, ag, ah and 2 more.",
        ),
        (grid(lines=[line("ab"), line("bc")], contingencies=["bc"]), "1 contingency is left out"),
        (grid(lines=[]), "No line or link joins bus c to the rest of the network: each of its 2 parts"),
        (grid_with("lines", reactance=1e-12), "Reactances range from 1e-12 (line ab) to 0.1 (line bc)"),
        (grid_with("constraints", window_hours=2), "The last window of constraint cap is shorter than window_hours"),
        (grid_with("constraints", output=None), "No output, on or flow for constraint cap"),
        (grid(shortfall_penalty=100), "A shortfall costs less than missing reserve fast"),
    ],
)
def test_one_warning_names_what_may_not_be_meant(problem, warning):
    [found] = read(problem).warnings
    assert found.startswith(warning)


@pytest.mark.parametrize(
    "problem",
    [
        grid(),
        grid(lines=[line("bc")], contingencies=None),
        grid_with("constraints", window_hours=3),
        grid_with("reserves", penalty=99) | {"shortfall_penalty": 100},
        grid_with("reserves", direction="down") | {"shortfall_penalty": 100},
    ],
)
def test_a_plain_problem_has_no_warning(problem):
    assert read(problem).warnings == []
