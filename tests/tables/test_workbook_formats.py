"""The samples saved.xls and saved.ods are one workbook in the 1904 date system, as LibreOffice 7.4 saved it."""

import io
import zipfile
from datetime import date, datetime

import pytest
from openpyxl.utils.datetime import CALENDAR_MAC_1904

from gridcommit.app.tables.cells.sheet import Sheet
from gridcommit.app.tables.cells.workbooks.book import Book
from tests.tables.reading import DEMAND, SAMPLES, UNITS, problem, refusal, repacked, warnings, workbook

STRICT = {
    b"http://schemas.openxmlformats.org/spreadsheetml/2006/main": b"http://purl.oclc.org/ooxml/spreadsheetml/main",
    b"http://schemas.openxmlformats.org/officeDocument/2006/": b"http://purl.oclc.org/ooxml/officeDocument/",
}


@pytest.mark.parametrize("name", ["saved.xls", "saved.ods"])
def test_xls_and_ods_are_read_as_they_show(name):
    content = (SAMPLES / name).read_bytes()
    found = problem(file=content)
    assert (found.start_time, found.demand_mw) == ("2027-01-12T00:00:00", list(range(101, 125)))
    assert found.units[0].as_given() == {
        **{"name": "Bełchatów  2", "min_mw": 100, "max_mw": 400, "cost_linear": 20, "hot_start_cost": 500},
        **{"min_up_hours": 1.5, "min_down_hours": 36, "must_run": True},
    }
    book = Book(Sheet("file", name), content)
    assert (book.visible, book.sheet("broken").rows[1][1].value) == (["units", "demand"], "#DIV/0!")


@pytest.mark.parametrize("day", [date(2027, 1, 12), datetime(2027, 1, 12)])
@pytest.mark.parametrize("from_1904", [False, True])
def test_dates_with_times_up_to_24_are_read_in_both_systems(day, from_1904):
    def edit(book):
        book.epoch = CALENDAR_MAC_1904 if from_1904 else book.epoch
        for row in range(2, 26):
            book["demand"].cell(row, 2).number_format = "h:mm"

    demand = [["Date", "Time", "Load"], *([day, hour / 24, 100 + hour] for hour in range(1, 25))]
    found = problem(file=workbook(edit, units=UNITS, demand=demand))
    assert (found.start_time, found.period_minutes, found.demand_mw[-1]) == ("2027-01-12T00:00:00", 60, 124)


def test_a_date_cell_goes_with_an_hour_and_ends_an_outage_with_its_day():
    demand = [["Date", "Hour", "Load"], *([datetime(2027, 1, 12), hour, 100] for hour in (1, 2))]
    outages = [["unit", "start", "end"], ["gas", date(2027, 1, 11), date(2027, 1, 12)]]
    assert problem(file=workbook(units=UNITS, demand=demand, outages=outages)).units[1].available_mw == [0, 0]


def test_strict_open_xml_is_read_with_its_dates_as_text():
    def strict(xml):
        for transitional, name in STRICT.items():
            xml = xml.replace(transitional, name)
        return xml

    demand = [["Time", "Load"], [datetime(2027, 1, 12, 6), 150], [datetime(2027, 1, 12, 6, 30), 300]]
    book = repacked(workbook(lambda book: setattr(book, "iso_dates", True), units=UNITS, demand=demand), "", strict)
    assert b't="d"' in zipfile.ZipFile(io.BytesIO(book)).read("xl/worksheets/sheet2.xml")
    found = problem(file=book)
    assert (found.start_time, found.period_minutes, found.demand_mw) == ("2027-01-12T06:00:00", 30, [150, 300])


def test_rows_that_repeat_without_end_are_refused():
    def endless(xml):
        return xml.replace(b"<table:table-row ", b'<table:table-row table:number-rows-repeated="999999999999" ', 1)

    assert "the limit for a file" in refusal(
        file=repacked((SAMPLES / "saved.ods").read_bytes(), "content.xml", endless)
    )


def test_a_document_type_is_refused_before_its_entities_expand():
    def declared(xml):
        return b'<!DOCTYPE a [<!ENTITY b "45">]>' + xml.replace(b">45<", b">&b;<")

    assert "damaged" in refusal(file=repacked(workbook(units=UNITS, demand=DEMAND), "sheet1.xml", declared))


@pytest.mark.parametrize(
    ("page", "names"),
    [
        ("cp1250", ["Bełchatów", "Pątnów"]),
        ("cp1250", ["Łaziska", "Żerań"]),
        ("cp1250", ["Połaniec", "Opole"]),
        ("cp1250", ["Dętka Łódź", "Siersza"]),
        ("cp1250", ["Mělník", "Počerady"]),
        ("cp1254", ["Afşin", "Çayırhan"]),
        ("cp1251", ["Сургутская", "Костромская"]),
        ("cp1252", ["Jänschwalde", "Weißweiler"]),
        ("cp1252", ["Avedøre", "Amagerværket"]),
        ("cp1252", ["Besòs", "Cordemais £"]),
        ("cp1252", ["A Coruña", "Castellón"]),
    ],
)
def test_names_survive_a_legacy_code_page(page, names):
    table = UNITS.replace("coal", names[0]).replace("gas", names[1]).encode(page)
    assert [unit.name for unit in problem(units=table).units] == names
    assert "not UTF-8" in warnings(units=table)
