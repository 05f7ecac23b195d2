import datetime
import zipfile

import numpy as np
import openpyxl
import pytest

from hemflow._errors import InputError
from hemflow._reading import cells, layout
from hemflow._reading.tables import read_table

known = {"mass_flux", "pressure", "quality", "fluid", "channel.width"}.__contains__
HEADER = "mass_flux,pressure [bar]\n"


@pytest.fixture
def table(tmp_path):
    def read(text, encoding="utf-8", **options):
        path = tmp_path / "data.csv"
        path.write_bytes(text.encode(encoding))
        return read_table(path, known, **options)

    return read


@pytest.fixture
def workbook(tmp_path):
    def save(formats=(), **sheets):
        book = openpyxl.Workbook()
        for name, rows in sheets.items():
            page = book.create_sheet(name)
            for row in rows:
                page.append(row)
            for address, number_format in formats:
                page[address].number_format = number_format
        book.save(tmp_path / "data.xlsx")
        return tmp_path / "data.xlsx"

    return save


def assert_the_two_points(sheet):
    assert sheet.numbers("mass_flux", "mass_flux") == pytest.approx([500, 1500])
    assert sheet.numbers("pressure", "pressure") == pytest.approx([1.25e5, 2e5])


@pytest.mark.parametrize(
    "text",
    [
        HEADER + "500,1.25\n1500,2",
        HEADER + "-,-\n500,1.25\n1500,2\nTotal (2 runs),3.25",
        HEADER + "kg/m2s,-\n500,1.25\n1500,2",
        HEADER + '"500", "1.25" \r\n"1,500",2,,\r\n',
        HEADER + '500,"1,25"\n1.500,2',
        HEADER + '\'500,1.25,# first\n="1500",200 kPa',
        "Mass Flux (kg/(m² s));PRESSURE (bar)\n500;1,25\n1.500;2",
        "MassFlux\tPressure / bar\n500\t1,25\n1\u202f500\t2",
        "mass-flux;pressure in bar\n500;1.25\n1'500;2",
        "mass_flux_kg_m2s,pressure_bar\n500,1.25\n1.5E+03,2",
        "sep=;\nmass_flux;pressure\nkg/m2s;bar\n500;1,25\n1500;2",
        "Pressure\nRig 2, May\nfluid,R134a\n\n,mass_flux,,pressure\n,[kg/m2s],,(bar)\n,500,,1.25\n"
        ",,,\n,1500,,2",
        'mass_flux,"pressure\n[bar]",note\n500,1.25,"clean,\nsteady"\n1500,2',
        "mass_flux,pressure\n# raw\n,bar\n500,1.25\n1500,2",
        "# mass_flux pressure [bar]\n500 1.25\n1500 2",
        "mass_flux pressure\n[kg/m2s] [bar]\n500 1.25\n1500 2",
        "Mass flux   Pressure [bar]\n  500    1.25\n 1500    2",
        "| mass_flux | pressure [bar] |\n|---|---|\n| 500 | 1.25 |\n| 1500 | 2 |",
        "run,mass_flux,pressure [bar]\n#1,500,1.25\n#2,1500,2",
        "run,mass_flux,pressure [bar]\nmin,500,1.25\nmax,1500,2",
    ],
)
def test_ways_to_save_one_table(table, text):
    assert_the_two_points(table(text))


@pytest.mark.parametrize("encoding", ["utf-8-sig", "utf-16", "cp1252"])
def test_encodings(table, encoding):
    assert_the_two_points(table("mass_flux [kg/m²s]\tpressure\n500\t125000\n1500\t2e5", encoding))


def test_the_parts_of_a_table(table):
    sheet = table("Rig 2\n\nFluid,Channel.Width (µm),,Note\nR134a,200,7,\n\nwater,n/a,8,wet")
    assert sheet.title == ["Rig 2"]
    assert sheet.rows == [4, 6]
    assert [(c.header, c.name, c.unit) for c in sheet.columns] == [
        ("Fluid", "fluid", None),
        ("Channel.Width (µm)", "channel.width", "µm"),
        ("", "column_3", None),
        ("Note", "note", None),
    ]
    assert sheet.texts(sheet.columns[0]) == ["R134a", "water"]
    np.testing.assert_allclose(sheet.numbers(sheet.columns[1], "length"), [2e-4, np.nan])


def test_every_row_left_out_is_listed(table):
    sheet = table(
        HEADER + "500,1.25\n#700,3\nSecond day\n" + HEADER + "1500,2\nMean,1.6\nMax,2\n"
        "Source: Smith, 2003\nend of file, really"
    )
    assert_the_two_points(sheet)
    assert sheet.rows == [2, 6]
    assert [each.row for each in sheet.skipped] == [3, 4, 5, 7, 8, 9, 10]


def test_unknown_names_still_give_columns(table):
    sheet = table("My rig\nD_mm;Tin_C;q_W_per_cm2;L_in;P_barg\n0,5;25;2;1;1")
    assert sheet.numbers("D_mm", "length") == pytest.approx([5e-4])
    assert sheet.numbers("Tin_C", "temperature") == pytest.approx([298.15])
    assert sheet.numbers("q_W_per_cm2", "heat_flux") == pytest.approx([2e4])
    with pytest.raises(InputError, match="unit or part of the name"):
        sheet.numbers("L_in", "length")
    with pytest.raises(InputError, match="absolute"):
        sheet.numbers("P_barg", "pressure")


@pytest.mark.parametrize(
    ("text", "decimal", "expected"),
    [
        ("mass_flux;pressure\n1;1,500", ",", 1.5),
        ("mass_flux;pressure\n1;1,500", ".", 1500),
        ("mass_flux;pressure\n0,5;1,500", None, 1.5),
        ("mass_flux;pressure\n0.5;1,500", None, 1500),
        ("mass_flux,pressure\n1,1.500", None, 1.5),
        ("pressure\n1,5", None, 1.5),
        ("Pressure, bar\n1,5", None, 1.5e5),
        ("pressure\n1.500", None, 1.5),
        ("mass_flux,pressure\n,torr\n1,760", None, 101325),
    ],
)
def test_one_value(table, text, decimal, expected):
    assert table(text, decimal=decimal).numbers("pressure", "pressure") == pytest.approx([expected])


def test_a_percent_sign_is_not_lost_from_a_header(table):
    assert table("quality %\n5\n6 %").numbers("quality", "number") == pytest.approx([0.05, 0.06])


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("mass_flux;pressure\n1;1,500", "row 2, column 'pressure' = '1,500'.*1.5 or 1500.*decimal"),
        ("mass_flux;pressure\n1;1.500", "1.5 or 1500"),
        ('mass_flux,pressure\n1,"1,500"', "1.5 or 1500"),
        ('pressure,note\n1.500,"2,5"', "1.5 or 1500"),
        ("pressure\n0.5\n0,5\n1,500", "row 4.*1.5 or 1500"),
        (HEADER + "500,1,25", "row 2.*3 cells.*semicolons"),
        ("mass_flux,pressure,note\n500,1,\n500,1,25,", "row 3.*4 cells"),
        ("mass_flux pressure\n1 2\n3\n4 5", "row 3.*n/a"),
        (HEADER + "500,high", "row 2.*'high'.*not a number"),
        (HEADER + "500,#DIV/0!", "not a number"),
        (HEADER + "500,1e999", "finite"),
        (HEADER + "500,1-May", "date"),
        (HEADER + "500,2 kg", "row 2.*a pressure"),
        ("pressure\n2 bar\n3", "row 3.*other cells have a unit"),
        ("pressure [psig]\n2", "absolute"),
        ("pressure [bar]\nkPa\n2", "Keep one unit"),
        ("pressure\nbar\n2\nkPa\n200", "row 4.*units"),
        (HEADER + "1,2\nmass_flux,pressure [kPa]\n1,200", "row 3.*changes the header"),
        ("pressure [bar],Pressure [kPa]\n1,100", "columns 1 .* and 2 .* both pressure"),
        ('mass_flux,pressure,note\n1,2,"open\n3,4,shut', "row 2.*quote"),
        ("1,2\n" + HEADER + "3,4", "row 1.*looks like data"),
        ("1,2\n3,4", "no header"),
        (HEADER, "no rows of data"),
        ("\n", "empty"),
    ],
)
def test_refusals(table, text, message):
    with pytest.raises(InputError, match=f"data.csv.*{message}"):
        table(text).numbers("pressure", "pressure")


def test_options_are_never_ignored(table):
    with pytest.raises(InputError, match="no sheets"):
        table(HEADER + "1,2", sheet="Data")
    with pytest.raises(InputError, match="decimal"):
        table(HEADER + "1,2", decimal=";")
    with pytest.raises(InputError, match=r"row 2.*`decimal` is ','"):
        table(HEADER + "1,2.5", decimal=",").numbers("pressure", "pressure")


@pytest.mark.parametrize("count", [11, 1000])
def test_the_row_limit(table, monkeypatch, count):
    assert cells.MAX_ROWS == 1_000_000
    for module in (cells, layout):
        monkeypatch.setattr(module, "MAX_ROWS", 10)
    assert len(table(HEADER + "1,2\n" * 10).rows) == 10
    with pytest.raises(InputError, match="limit of 1 million rows"):
        table(HEADER + "1,2\n" * count)


POINTS = [["Rig 2"], [], ["Mass flux", "Pressure"], ["kg/m2s", "bar"], [500, "1,25"], ["1500", 2]]


def test_a_workbook(workbook):
    sheet = read_table(workbook(Notes=[["fluid", "R134a"], ["by", "me"]], Data=POINTS), known)
    assert_the_two_points(sheet)
    assert sheet.rows == [5, 6]


def test_several_sheets(workbook):
    path = workbook(May=[["mass_flux", "pressure"], [1, 2]], June=POINTS)
    assert_the_two_points(read_table(path, known, sheet="june"))
    with pytest.raises(InputError, match=r"'May', 'June'.*`sheet`"):
        read_table(path, known)
    with pytest.raises(InputError, match="Did you mean 'June'"):
        read_table(path, known, sheet="Jun")


@pytest.mark.parametrize("header", ["quality", "quality [%]"])
def test_number_formats(workbook, header):
    formats = [("A2", "0.0%"), ("B2", '0.0" bar"')]
    sheet = read_table(workbook(formats, Data=[[header, "pressure"], [0.05, 2]]), known)
    assert sheet.numbers("quality", "number") == pytest.approx([0.05])
    assert sheet.numbers("pressure", "pressure") == pytest.approx([2e5])


@pytest.mark.parametrize(
    ("header", "number_format"),
    [
        ("pressure [Pa]", '0.00," kPa"'),
        ("pressure", '#,##0.00,\\ "kPa"'),
        ("pressure [kPa]", '0.00," kPa"'),
        ("pressure [Pa]", '0.000,," MPa"'),
        ("pressure [Pa]", '0,.00" kPa"'),
        ("pressure [Pa]", '#,##0" Pa"'),
        ("pressure [Pa]", '0.0,"K"'),
        ("pressure [Pa]", "0.0,"),
        ("pressure [Pa]", '0.00E+00" Pa"'),
        ("pressure", '[>=1000000]0.0,," MPa";[>=1000]0.0," kPa";0" Pa"'),
        ("pressure", '[<1000]0" Pa";[Red]0.0,\\ \\k\\P\\a'),
        ("pressure", '"P = "0.0,[$kPa]'),
    ],
)
def test_a_format_scales_only_the_display(workbook, header, number_format):
    sheet = read_table(workbook([("A2", number_format)], Data=[[header], [15580]]), known)
    assert sheet.numbers("pressure", "pressure") == pytest.approx([15580])


@pytest.mark.parametrize(
    ("header", "number_format"), [("pressure [Pa]", '0" kPa"'), ("pressure [kPa]", "0.00,")]
)
def test_a_format_at_odds_with_its_header_is_refused(workbook, header, number_format):
    sheet = read_table(workbook([("A2", number_format)], Data=[[header], [15580]]), known)
    with pytest.raises(InputError, match="holds 15580, but its format shows"):
        sheet.numbers("pressure", "pressure")


@pytest.mark.parametrize(
    ("cell", "message"),
    [("=1+1", "no saved result"), (datetime.date(2024, 5, 1), "date"), (True, "not a number")],
)
def test_cells_that_are_not_numbers(workbook, cell, message):
    sheet = read_table(workbook(Data=[["mass_flux", "pressure"], [1, cell]]), known)
    assert sheet.numbers("mass_flux", "mass_flux") == [1]
    with pytest.raises(InputError, match=f"sheet 'Data', row 2, column 'pressure'.*{message}"):
        sheet.numbers("pressure", "pressure")


def test_an_endless_number_format_is_refused(workbook):
    with pytest.raises(InputError, match="longer than Excel allows"):
        read_table(workbook([("A2", "[" * 2000)], Data=[["pressure"], [1]]), known)


def test_saved_results_of_formulas(workbook, tmp_path):
    path = workbook(Data=[["mass_flux", "pressure"], [1, 2], ["=1+2", "=2+2"]])
    with zipfile.ZipFile(path) as old, zipfile.ZipFile(tmp_path / "new.xlsx", "w") as new:
        for name in old.namelist():
            part = old.read(name).replace(b"1+2</f>", b"1+2</f><v>3</v>")
            new.writestr(name, part.replace(b"2+2</f>", b"2+2</f><v>0</v>"))
    sheet = read_table(tmp_path / "new.xlsx", known)
    assert list(sheet.numbers("mass_flux", "mass_flux")) == [1, 3]
    with pytest.raises(InputError, match="no saved result"):  # the 0 only stands in for one
        sheet.numbers("pressure", "pressure")


@pytest.mark.parametrize(
    ("content", "message"), [(b"\xd0\xcf\x11\xe0\xa1", "old .xls"), (b"PK\x03\x04cut", "damaged")]
)
def test_unreadable_workbooks(tmp_path, content, message):
    (tmp_path / "data.xls").write_bytes(content)
    with pytest.raises(InputError, match=message):
        read_table(tmp_path / "data.xls", known)
