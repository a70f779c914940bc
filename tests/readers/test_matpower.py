import pytest

from tests.readers.reading import cost, matpower, problem, refusal, schedule, warnings

FREE = "1 2 0 0.1 0 0 0 0 0 0 1 -360 360"
LOCAL = "2 0 0 0 0 1 100 1 200 0"
WITH_LOAD = f"[1 0 0 0 0 1 100 1 200 0; {LOCAL}; 1 0 0 0 0 1 100 1 0 -40]"


def imported(mw, demand=90):
    return 10 * mw + 50 * (demand - mw)


@pytest.mark.parametrize(
    ("file", "expected"),
    [
        pytest.param(matpower(), imported(60), id="a rating of 0 is none"),
        pytest.param(matpower(branch=f"[1 2 0 0.1 0 30 0 0 1.5 0 1 0 0; {FREE}]"), imported(75), id="a tap ratio"),
        pytest.param(matpower(branch=f"[1 2 0 0.1 0 30 0 0 0 0.572958 1 0 0; {FREE}]"), imported(70), id="a shift"),
        pytest.param(matpower(branch=f"[1 2 0 0.1 0 30 0 0 0 -0.572958 1 0 0; {FREE}]"), imported(50), id="back"),
        pytest.param(matpower(branch=f"[1 2 0 0.1 0 30 0 0 0 0 0 0 0; {FREE}]"), imported(90), id="a branch out"),
        pytest.param(matpower(branch="[1 2 0 0.1 0 0 0 0 0 0 1 -360 0.572958]"), imported(10), id="an angle limit"),
        pytest.param(matpower(bus="[1 3 0 0 0 0; 2 1 90 0 5 0]"), imported(60, 95), id="a shunt is load"),
        pytest.param(matpower(gen=f"[1 0 0 0 0 1 100 0 200 0; {LOCAL}]"), imported(0), id="a generator out"),
        pytest.param(
            matpower(gen=f"[1 0 0 0 0 1 100 1 0 0; {LOCAL}]", gencost="[2 900 0 2 10 7; 2 0 0 2 50 0]"),
            imported(0) + 7,
            id="one with no capacity still runs, and none pays to start",
        ),
        pytest.param(matpower(gencost="[1 0 0 2 0 0 20 200; 2 0 0 3 0.1 50 0 0]"), imported(60) + 90, id="both models"),
        pytest.param(
            matpower(gen=WITH_LOAD, gencost="[2 0 0 2 10 0; 2 0 0 2 50 0; 2 0 0 2 30 0]"),
            imported(60) - 40 * 20,
            id="a negative minimum is a bid",
        ),
        pytest.param(
            matpower(gen=WITH_LOAD, gencost="[2 0 0 3 0 10 0; 2 0 0 3 0 50 0; 2 0 0 3 0.5 30 0]"),
            imported(60) - 20 * 20 + 200,
            id="even on a parabola",
        ),
        pytest.param(
            matpower(dcline="[1 2 1 0 0 0 0 1 1 0 20 0 0 0 0 1 0.1]"), 10 * 80 + 50 * (30 - 17), id="a DC line"
        ),
    ],
)
def test_costs_worked_out_by_hand(file, expected):
    assert cost(file) == expected


def test_a_shifted_branch_reports_its_true_flow():
    lines = schedule(matpower(branch=f"[1 2 0 0.1 0 30 0 0 0 0.572958 1 0 0; {FREE}]")).lines
    flows = {line.name: line.flow_mw[0] for line in lines}
    assert (flows["branch 1"], flows["branch 2"]) == pytest.approx((30, 40), abs=1e-3)


def test_comments_continuations_and_labels_are_read_as_matlab_reads_them():
    bus = "[\r\n1, 3, 0, 0, 0, 0 % it's the slack ];\r\n%{\n7 1 999 0 0 0\n%}\n2 1 ... more\n 90 0 0 0\n3 4 5 0 0 0\n]"
    file = b"\xef\xbb\xbf% A pair\n" + matpower(bus=bus, genfuel="{'coal'; 'ng}%'}", bus_name="{'a'}") + b"\nend\n"
    read = problem(file)
    assert (read.total_demand(), [unit.fuel for unit in read.units]) == ([90], ["coal", "ng}%"])
    assert "Bus 3: left out" in warnings(file) and "ignored `bus_name`" in warnings(file)


@pytest.mark.parametrize(
    ("file", "said"),
    [
        (matpower() + b"\nmpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;", '"mpc.bus(:, PD) = mpc.bus(:, PD) / 1e3;"'),
        (matpower(bus="[1 3 0 0 0 0; 2 1 90 0 0 0] * 2"), "is no plain value"),
        (matpower(bus="[1 3 0 0 0 0; 2 1 90/2 0 0 0]"), "Row 2 of `mpc.bus`"),
        (matpower(**{"reserves.req": "[5]"}), "the field `reserves.req`"),
        (matpower(gencost="[2 0 0 4 1 0 10 0; 2 0 0 2 50 0]"), "Gencost 1: a polynomial above the second degree"),
        (matpower(gencost="[2 0 0 2 10 0]"), "`gencost` has 1 rows, but `gen` has 2"),
        (matpower(branch="[1 9 0 0.1 0 0 0 0 0 0 1]"), "Branch 1: `T_BUS` is '9', but there is no such bus."),
        (b"MATLAB 5.0 MAT-file", "savecase"),
    ],
)
def test_refusals_use_the_files_names(file, said):
    assert said in refusal(file)


def test_a_case_past_the_limit_on_size_is_refused_as_it_is_read():
    assert "too many values, in `mpc.bus`" in refusal(matpower(bus="[" + "0;" * 200 + "]"), max_request_bytes=4000)
