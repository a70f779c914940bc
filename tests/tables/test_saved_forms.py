"""One table, saved as different people and programs save it."""

import itertools
import re

import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from gridcommit.app.intake.errors import InputError
from gridcommit.schema.kazarlis import kazarlis
from gridcommit.schema.problem import Problem
from tests.tables.reading import SAMPLES, problem, read, refusal, rows, warnings, workbook

TEN_UNITS = Problem.model_validate(kazarlis()["problem"]).model_dump(exclude={"start_time"})
RESERVE = {"reserve_fraction": "0.1"}
UNITS, DEMAND = ((SAMPLES / name).read_text() for name in ("units-plain.csv", "demand-plain.csv"))


def semicolons(text):
    return text.replace(",", ";").replace(".", ",")


def grouped(text, mark):
    return re.sub(r"(?<![\d.,])(\d+)(\d{3})\b", rf"\1{mark}\2", text)


def below_header(text, line):
    return text.replace("\n", f"\n{line}\n", 1)


def width(text):
    return len(rows(text)[0])


FORMS = {
    **{name: lambda t, name=name: t.encode(name) for name in ("utf-8-sig", "utf-16", "utf-16-be", "utf-32")},
    "windows line ends": lambda t: t.replace("\n", "\r\n"),
    "mac line ends": lambda t: t.replace("\n", "\r"),
    "tabs": lambda t: t.replace(",", "\t"),
    "semicolons and decimal commas": semicolons,
    "quoted decimal commas": lambda t: re.sub(r"(\d+)\.(\d+)", r'"\1,\2"', t),
    "thousands points": lambda t: grouped(semicolons(t), "."),
    "thousands spaces": lambda t: grouped(semicolons(t), "\xa0"),
    "thousands apostrophes": lambda t: grouped(t.replace(",", ";"), "'"),
    "thousands commas": lambda t: re.sub(r"(?<![\d.])(\d+)(\d{3})\b", r'"\1,\2"', t),
    "aligned with spaces": lambda t: t.replace(",", "   "),
    "markdown": lambda t: below_header(re.sub(r"(?m)^(.+)$", r"| \1 |", t.replace(",", " | ")), "|---|---|"),
    "separator line": lambda t: "sep=;\n" + t.replace(",", ";"),
    "title": lambda t: "Winter plan, second draft\n\n" + t,
    "export details": lambda t: "# Exported: 2027-01-11\nAuthor,Planning\n\n" + t,
    "group row": lambda t: "Details,Values\n" + t,
    "units row": lambda t: below_header(t, ",-" * (width(t) - 1)),
    "empty rows and columns": lambda t: re.sub(r"(?m)^(.+)$", r",\1,,\n,,,", t),
    "footnote": lambda t: t + "\nSource: the planning department\n",
    "total row": lambda t: t + "Total" + ",27100" * (width(t) - 1),
    "repeated header": lambda t: t.replace("\n", "\n" + t.partition("\n")[0] + "\n", 4),
    "capital headers": lambda t: t.partition("\n")[0].upper().replace("_", " ") + "\n" + t.partition("\n")[2],
    "columns reversed": lambda t: "\n".join(",".join(row[::-1]) for row in rows(t)),
    "transposed": lambda t: "\n".join(",".join(column) for column in zip(*rows(t))),
    "index column": lambda t: "\n".join(f"{at - 1 if at else ''},{line}" for at, line in enumerate(t.splitlines())),
    "typographic minus": lambda t: t.replace("-", "−"),
    "negatives in brackets": lambda t: re.sub(r"-(\d+)", r"(\1)", t),
    "workbook of text cells": lambda t: workbook(Sheet1=t),
}


@pytest.mark.parametrize(
    ("units", "demand"),
    list(itertools.product(sorted(SAMPLES.glob("units-*")), sorted(SAMPLES.glob("demand-*")))),
    ids=lambda path: path.stem,
)
def test_each_pair_of_samples_is_the_ten_unit_case(units, demand):
    found = problem(RESERVE, units=units.read_bytes(), demand=demand.read_bytes())
    assert found.model_dump(exclude={"start_time"}) == TEN_UNITS


@pytest.mark.parametrize("form", FORMS)
def test_the_way_a_table_is_saved_does_not_change_it(form):
    found = problem(RESERVE, units=FORMS[form](UNITS), demand=FORMS[form](DEMAND))
    assert found.model_dump(exclude={"start_time"}) == TEN_UNITS


def test_plain_tables_need_no_warning():
    assert read(RESERVE, units=UNITS, demand=DEMAND).warnings == []


@pytest.mark.parametrize("encoding", ["cp1252", "mac_roman"])
def test_a_legacy_code_page_is_named_and_keeps_its_accents(encoding):
    found = read(units="Name;Pmin;Pmax;Cost (€/MWh)\nLünen;10;400;20,5\n".encode(encoding))
    assert (found.job.problem.units[0].name, found.job.problem.units[0].cost_linear) == ("Lünen", 20.5)
    assert encoding in found.warnings[0]


@pytest.mark.parametrize(
    ("demand", "expected"),
    [
        ("Demand\n700,5\n750,25\n", [700.5, 750.25]),
        ("Demand\n700\n1,100\n", [700, 1100]),
        ("Hour\tDemand\n1\t60\n2\t9,000\n", [60, 9000]),
        ("Hour;Demand\n1;950\n2;1.100\n", [950, 1100]),
        ("Hour;Demand\n1;950,5\n2;1,100\n", [950.5, 1.1]),
        ("Hour,Demand\n1,950\n2,812.125\n", [950, 812.125]),
        ("1,700\n2,750\n3,850\n", [700, 750, 850]),
        ("Hour,Demand\n1,0.7 GW\n2,750 MW\n3,8.5e2\n", [700, 750, 850]),
    ],
)
def test_the_decimal_mark_follows_the_evidence(demand, expected):
    assert problem(demand=demand).demand_mw == expected


@pytest.mark.parametrize("demand", ["Hour;Demand\n1;1.100\n2;1.250\n", "Hour,Demand\n1,950\n2,1.100\n"])
def test_a_number_that_could_be_either_is_refused(demand):
    assert "could be 1.1 or 1100" in refusal(demand=demand)


def test_a_guess_at_a_thousands_mark_is_a_warning():
    assert '"1.100", which was read as 1100' in warnings(demand="Hour;Demand\n1;950\n2;1.100\n")


def test_an_unquoted_separator_inside_a_number_is_refused():
    assert "row 3, column C: this row has more cells" in refusal(demand="Hour,Demand\n1,950\n2,1,100\n")


@pytest.mark.parametrize("cell", ["", "n/a", "NaN", "inf", "#REF!", "about 300", "3OO", "1e999", "300-320"])
def test_a_bad_demand_cell_is_refused_with_its_place(cell):
    assert "demand.csv, row 3, column B (Demand)" in refusal(demand=f"Hour,Demand\n1,150\n2,{cell}\n3,200\n")


@pytest.mark.parametrize("demand", ["Demand\n150\noops\n200\n", "150\noops\n200\n250\n", "Demand\n150\n200\noops\n"])
def test_a_word_in_a_lone_column_is_refused(demand):
    assert '"oops"' in refusal(demand=demand)


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        ("", "nothing in it"),
        ("name,min_mw,max_mw,cost_linear\n", "no rows below the header"),
        (b"\x89PNG\r\n\x1a\n\0\0\0\rIHDR", "not a CSV, TSV, XLSX"),
        ('name,min_mw,max_mw,cost_linear\n"a,1,2,3\nb,1,2,3\nc,1,2,3\n', "quote"),
        ("," * 3_000_000, "limit"),
    ],
    ids=lambda value: str(value)[:20],
)
def test_a_file_that_holds_no_table_is_refused(content, cause):
    assert cause in refusal(units=content)


WORDS = [
    "",
    "1",
    "2",
    "-3",
    "0",
    "1,5",
    "1e400",
    "10%",
    "a",
    "b",
    "c",
    "x",
    "Total",
    "name",
    "Pmin",
    "Pmax",
    "coal",
    "MW",
]
WORDS += [
    "cost_linear",
    "cost_curve",
    "1:2;3:4",
    "mw_1",
    "cost_1",
    "price_1",
    "heat rate",
    "fuel price",
    "status",
    "count",
]
WORDS += [
    "hour",
    "date",
    "Year",
    "Month",
    "Day",
    "region",
    "demand",
    "reserve",
    "wind",
    "2027-03-28",
    "02:00",
    "T1",
    "T2",
]
GRIDS = st.lists(st.lists(st.sampled_from(WORDS), min_size=1, max_size=6), max_size=5)


@settings(derandomize=True, max_examples=400, deadline=None, database=None)
@given(st.sampled_from(["units", "demand", "renewables"]), GRIDS)
def test_any_grid_is_read_or_refused_with_a_reason(field, grid):
    start = "name;Pmin;Pmax;" * (field == "units")
    text = "\n".join((f"u{at};1;4;" * bool(start) if at else start) + ";".join(row) for at, row in enumerate(grid))
    try:
        assert read(**{field: text}).job.problem.demand_mw
    except InputError as error:
        assert error.errors[0].detail
