from datetime import datetime, timedelta

import pytest

from tests.tables.reading import problem, read, refusal, warnings, workbook

START = datetime(2027, 1, 25, 23)


def series(times, header="Time"):
    return f"{header};Load\n" + "".join(f"{time};100\n" for time in times)


def day(date, hours):
    return [f"{date} {hour:02}:00" for hour in hours]


@pytest.mark.parametrize(
    "spelling",
    [
        *("%Y-%m-%d %H:%M", "%Y-%m-%dT%H:%M:%S.000", "%Y/%m/%d %H:%M", "%d.%m.%Y %H:%M", "%d.%m.%y %H:%M"),
        *("%d/%m/%Y %H:%M", "%m/%d/%Y %I:%M %p", "%d-%b-%Y %H:%M", "%a %d %B %Y %H:%M", "%b %d, %Y %H:%M"),
        *("%Y%m%dT%H%M%S", "%Y%m%d%H%M", "%d.%m.%Y %H:%M - %d.%m.%Y 23:59"),
    ],
)
def test_timestamps_give_the_period_and_the_start(spelling):
    found = problem(demand=series((START + timedelta(minutes=30 * step)).strftime(spelling) for step in range(4)))
    assert (found.period_minutes, found.start_time) == (30, "2027-01-25T23:00:00")


@pytest.mark.parametrize(
    ("header", "times", "minutes", "start"),
    [
        ("Time", ["46399", "46399,0416667", "46399,0833333"], 60, "2027-01-12T00:00:00"),
        ("Time", ["2027-01-12T00:00Z", "2027-01-12T00:05Z"], 5, "2027-01-12T00:00:00+00:00"),
        ("Time", ["23:30", "23:45", "00:00", "00:15"], 15, None),
        ("Minute", ["0", "15", "30"], 15, None),
        ("Hour", ["0", "0,5", "1"], 30, None),
        ("Date", ["2027-01-12", "2027-01-13"], 1440, "2027-01-12T00:00:00"),
        ("Date", ["01/02/2027", "02/02/2027", "03/02/2027"], 1440, "2027-02-01T00:00:00"),
        ("Date;Time", ["12.01.2027;23:00", "13.01.2027;00:00"], 60, "2027-01-12T23:00:00"),
        ("Date;Hour", ["2027-01-12;23", ";24", "2027-01-13;1"], 60, "2027-01-12T22:00:00"),
        ("Date;Period", [f"2027-01-12;{n}" for n in range(1, 49)], 30, "2027-01-12T00:00:00"),
        ("Year;Month;Day;Hour;Minute", ["2027;1;12;0;0", "2027;1;12;0;15"], 15, "2027-01-12T00:00:00"),
        ("Hour ending", day("2027-01-12", (1, 2, 3)), 60, "2027-01-12T00:00:00"),
        ("Time", day("2027-01-12", range(1, 25)), 60, "2027-01-12T00:00:00"),
        (
            "Start;End",
            ["2027-01-12 06:00;2027-01-12 07:00", "2027-01-12 07:00;2027-01-12 08:00"],
            60,
            "2027-01-12T06:00:00",
        ),
    ],
)
def test_times_may_be_split_numbered_or_mark_the_end(header, times, minutes, start):
    found = problem(demand=series(times, header))
    assert (found.period_minutes, found.start_time, found.demand_mw) == (minutes, start, [100] * len(times))


def test_a_workbooks_dates_are_timestamps():
    rows = [["Time", "Load"], *([START + timedelta(minutes=10 * step), 100] for step in range(9))]
    found = problem(demand=workbook(demand=rows))
    assert (found.period_minutes, found.start_time) == (10, "2027-01-25T23:00:00")


def test_a_date_that_could_be_either_way_round_is_told():
    assert "read as 12 January 2027" in warnings(demand=series(day("12/01/2027", range(3))))


def test_the_order_of_day_and_month_is_the_one_that_leaves_no_gap():
    found = read(demand=series(["03/04/2027 23:00", "03/05/2027 00:00", "03/05/2027 01:00"]))
    assert found.job.problem.start_time == "2027-03-04T23:00:00"
    assert "read as" not in "".join(found.warnings)


def test_rows_from_newest_to_oldest_are_turned_round():
    demand = "Time,Load\n2027-01-12 02:00,3\n2027-01-12 01:00,2\n2027-01-12 00:00,1\n"
    assert problem(demand=demand).demand_mw == [1, 2, 3]


@pytest.mark.parametrize(
    ("header", "times"),
    [
        ("Time", day("2027-03-28", [0, 1, *range(3, 24)])),
        ("Time", day("2027-10-31", [0, 1, 2, *range(2, 24)])),
        ("Time", day("2027-03-14", [0, 1, *range(3, 24)])),
        ("Time", day("2027-11-07", [0, 1, *range(1, 24)])),
        ("Hour ending", day("2027-03-14", [1, 2, *range(4, 25)])),
        ("Date;Hour", [f"2027-11-07;{hour}" for hour in (1, 2, *range(2, 25))]),
        ("Date;Hour", [*(f"2027-10-31;{hour}" for hour in range(1, 26)), "2027-11-01;1"]),
        ("Date;Hour", [*(f"2027-03-28;{hour}" for hour in range(1, 24)), "2027-03-29;1"]),
    ],
)
def test_a_daylight_saving_day_keeps_its_23_or_25_hours(header, times):
    found = read(demand=series(times, header))
    assert (len(found.job.problem.demand_mw), found.job.problem.period_minutes) == (len(times), 60)
    assert "daylight saving" in "".join(found.warnings)


def test_quarter_hours_repeat_four_times_when_the_clock_goes_back():
    times = [f"2027-10-31 {hour:02}:{minute:02}" for hour in (1, 2, 2, 3) for minute in (0, 15, 30, 45)]
    assert problem(demand=series(times)).period_minutes == 15


@pytest.mark.parametrize("zones", [("+02:00", "+01:00"), (" CEST", " CET")])
def test_offsets_make_a_change_of_clock_plain(zones):
    summer, winter = zones
    found = problem(
        demand=series(f"2027-10-31 {time}" for time in (f"02:00{summer}", f"02:00{winter}", f"03:00{winter}"))
    )
    assert (found.period_minutes, found.start_time) == (60, "2027-10-31T02:00:00+02:00")


@pytest.mark.parametrize(
    ("times", "cause"),
    [
        (day("2027-01-12", (0, 1, 3, 4)), "row 4, column A (Time): there is a gap: 2027-01-12 02:00 is missing"),
        (day("2027-03-28", (8, 9, 11, 12)), "2027-03-28 10:00 is missing"),
        (day("2027-01-12", (0, 1, 2, 2, 3)), "row 5, column A (Time): 2027-01-12 02:00 is repeated"),
        (day("2027-10-31", (1, 2, 2, 2, 3)), "is repeated"),
        (day("2027-01-12", (0, 1, 3, 2, 4, 5, 6)), "out of order"),
        ([*day("2027-01-12", (0, 1, 2)), "2027-01-12 03:30"], "other periods last 60 minutes"),
        (["2027-01-12 00:00", "2027-01-12 01:00Z"], "some have none"),
        (["2027-02-28 00:00", "2027-02-30 01:00"], "is not a date"),
    ],
)
def test_a_gap_or_a_repeat_is_named(times, cause):
    assert cause in refusal(demand=series(times))


def test_a_period_length_that_contradicts_the_timestamps_is_refused():
    assert "60 minutes apart" in refusal({"period_minutes": "30"}, demand=series(day("2027-01-12", range(3))))


def test_a_day_of_the_month_that_holds_a_time_is_refused():
    assert "is not a date" in refusal(demand="Year,Month,Day,Load\n2027,1,12,100\n2027,1,13T00:00+01:00,100\n")
