"""Saving a workbook that has been through Excel, for Excel."""

import re

import openpyxl
import pytest
from openpyxl.comments import Comment
from openpyxl.worksheet.table import Table, TableFormula

from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.checker import check
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.result import Result
from sfjssp_gui.schedule.schedule import Segment, State, Task
from sfjssp_gui.shop import schema
from sfjssp_gui.shop.tables import Row, Shop
from tests.files.books import HEADINGS, book_of, needs_office, resaved, written
from tests.files.packages import BOOK, MAIN_TYPES, SHEET, TYPES, altered, before, parts_of, repairs

JOBS = [["Job", "Quantity", "My price"], ["A", 1, 10], ["B", 2, 20], ["C", 3, 30]]
DROP_DOWN = (
    '<extLst><ext uri="{CCE6A557-97BC-4b89-ADB6-D9C93CAAB3DF}" '
    'xmlns:x14="http://schemas.microsoft.com/office/spreadsheetml/2009/9/main">'
    '<x14:dataValidations count="1" xmlns:xm="http://schemas.microsoft.com/office/excel/2006/main">'
    '<x14:dataValidation type="list" allowBlank="1" showErrorMessage="1" error="Pick one" xr:uid="{1}" '
    'xmlns:xr="http://schemas.microsoft.com/office/spreadsheetml/2014/revision">'
    "<x14:formula1><xm:f>'R&amp;D'!$A$1:$A$2</xm:f></x14:formula1><xm:sqref>C2:C9 E2</xm:sqref>"
    "</x14:dataValidation></x14:dataValidations></ext></extLst>"
)


def resave(path, change=lambda rows: rows, suffix=".xlsx"):
    """With a change to the rows of Jobs. Returns the saved book, which Excel has no cause to repair."""
    opened, target = open_shop(path), path.with_name(f"saved{suffix}")
    shop = opened.shop.with_rows(schema.JOBS, change(opened.shop.rows(schema.JOBS)))
    save_shop(target, shop, opened.plan, opened.source)
    assert repairs(target) == []
    assert open_shop(target).shop.rows(schema.JOBS) == shop.rows(schema.JOBS)
    return openpyxl.load_workbook(target)


def with_two_more(rows):
    return [*rows, Row({"Job": "D", "Quantity": 4.0}), Row({"Job": "E", "Quantity": 5.0})]


def naming(name, text, sheet=0):
    names = f'<definedNames><definedName name="_xlnm.{name}" localSheetId="{sheet}">{text}</definedName></definedNames>'
    return lambda xml: before("<calcPr", names)(re.sub(r"<definedNames\s*/>|<definedNames>.*</definedNames>", "", xml))


def named(path, name):
    return re.findall(rf'name="_xlnm.{name}"[^>]*>([^<]*)<', parts_of(path)[BOOK])


def test_a_drop_down_that_draws_on_another_sheet_stays_and_is_no_formula(tmp_path):
    path = altered(written(tmp_path, {"Jobs": JOBS, "R&D": [[1], [2]]}), {SHEET: before("</worksheet>", DROP_DOWN)})
    assert open_shop(path).source.losses(path) == []
    sheet = resave(path, lambda rows: rows[::-1])["Jobs"]
    (rule,) = sheet.data_validations.dataValidation
    assert (rule.formula1, str(rule.sqref), rule.error) == ("'R&D'!$A$1:$A$2", "C2:C9 E2", "Pick one")
    assert [cell.value for cell in sheet["C"]] == ["My price", 30, 20, 10]


@pytest.mark.parametrize("element", ["calcPr", "workbookPr", "bookViews", "calcPr|workbookPr|bookViews|definedNames"])
def test_a_workbook_may_lack_what_is_optional(tmp_path, element):
    optional = re.compile(rf"<({element})\b[^>]*/>|<({element})>.*?</\2>")
    path = altered(written(tmp_path, {"Jobs": JOBS}), {BOOK: lambda xml: optional.sub("", xml)})
    assert resave(path, with_two_more).calculation.fullCalcOnLoad


@pytest.mark.parametrize("suffix", MAIN_TYPES)
@pytest.mark.parametrize("kind", ["plain", "template", "macros"])
def test_the_package_is_of_the_kind_that_its_name_says(tmp_path, kind, suffix):
    book = book_of({"Jobs": JOBS})
    book.template = kind == "template"
    path = written(tmp_path, book)
    if kind == "macros":
        listed = before("<Override", '<Default Extension="bin" ContentType="application/vnd.ms-office.vbaProject"/>')
        types = {TYPES: lambda xml: listed(xml).replace(*MAIN_TYPES.values())}
        altered(path, types | {"xl/vbaProject.bin": "code", "xl/ctrlProps/ctrlProp1.xml": "<button/>"})
    resave(path, suffix=suffix)
    is_kept = (kind, suffix) == ("macros", ".xlsm")
    assert parts_of(tmp_path / f"saved{suffix}").get("xl/vbaProject.bin") == ("code" if is_kept else None)
    assert ("macros" in open_shop(path).source.losses(tmp_path / f"a{suffix}")) == (kind == "macros" and not is_kept)


@pytest.mark.parametrize("suffix", MAIN_TYPES)
def test_a_new_workbook_with_every_column_needs_no_repair(tmp_path, suffix):
    shop = Shop()
    for table in (table for table in schema.TABLES if table is not schema.SHOP):
        shop = shop.with_rows(table, [Row({column.heading: "x" for column in table.columns})])
    save_shop(path := tmp_path / f"new{suffix}", shop, Plan(), Source())
    assert repairs(path) == []


def test_nothing_points_to_a_printer_or_a_query_that_is_gone(tmp_path):
    book = book_of({"Jobs": JOBS})
    book["Jobs"].page_setup.id, book["Jobs"].page_setup.orientation = "rId7", "landscape"
    book["Jobs"].add_table(Table(displayName="Orders", ref="A1:C4", tableType="queryTable", connectionId=1))
    assert resave(written(tmp_path, book))["Jobs"].page_setup.orientation == "landscape"


@pytest.mark.parametrize("first", [2, 4])
def test_a_new_column_is_cut_out_of_a_range_of_columns(tmp_path, first):
    columns = f'<cols><col min="{first}" max="16384" width="31" customWidth="1"/></cols>'
    path = altered(written(tmp_path, {"Jobs": JOBS}), {SHEET: before("<sheetData", columns)})
    sheet = resave(path, lambda rows: [row.with_cell("Due", 9.0) for row in rows])["Jobs"]
    widths = [(each.min, each.max, each.width) for each in sheet.column_dimensions.values()]
    assert widths == [(2, 3, 31)] * (first == 2) + [(4, 4, 14), (5, 16384, 31)]


def test_a_row_takes_its_hiding_height_and_note_along(tmp_path):
    book = book_of({"Jobs": JOBS})
    book["Jobs"].row_dimensions[3].hidden, book["Jobs"].row_dimensions[4].height = True, 40
    book["Jobs"].row_dimensions[5].hidden = True
    book["Jobs"]["A4"].comment = Comment("Ring first", "Sales", height=200, width=320)
    sheet = resave(written(tmp_path, book), lambda rows: with_two_more(rows[1:]))["Jobs"]
    rows = [(sheet.row_dimensions[line].hidden, sheet.row_dimensions[line].height) for line in range(2, 6)]
    assert rows == [(True, None), (False, 40), (False, None), (False, None)]
    assert (sheet["A3"].comment.text, sheet["A4"].comment) == ("Ring first", None)
    assert any("width:320px;height:200px" in text for text in parts_of(tmp_path / "saved.xlsx").values())


@pytest.fixture
def orders(tmp_path):
    """An Excel table with a calculated column and a totals row, which another sheet draws on."""
    rows = [[*JOBS[0][:2], "My double"], *([job, n, f"=B{n + 1}*2"] for job, n, _ in JOBS[1:])]
    rows.append(["Total", "=SUBTOTAL(109,Orders[Quantity])", "=SUM(C2:C4)"])
    book = book_of({"Jobs": rows, "Sums": [["=Jobs!$B$5+B5", '=Jobs!B4&"Jobs!B5"']]})
    table = Table(displayName="Orders", ref="A1:C5", totalsRowCount=1)
    table._initialise_columns()
    table.autoFilter.ref = "A1:C4"
    for column, heading in zip(table.tableColumns, rows[0], strict=True):
        column.name = heading
    table.tableColumns[2].calculatedColumnFormula = TableFormula(attr_text="B2*2")
    book["Jobs"].add_table(table)
    book["Jobs"].print_area = "A1:C5"
    return written(tmp_path, book)


def test_new_rows_go_above_a_totals_row_and_get_the_calculated_columns(orders):
    book = resave(orders, with_two_more)
    sheet, table = book["Jobs"], book["Jobs"].tables["Orders"]
    assert list(sheet.values)[4:] == [
        ("D", 4, "=B5*2"),
        ("E", 5, "=B6*2"),
        ("Total", "=SUBTOTAL(109,Orders[Quantity])", "=SUM(C2:C6)"),
    ]
    assert (table.ref, table.autoFilter.ref, sheet.print_area) == ("A1:C7", "A1:C6", "'Jobs'!$A$1:$C$7")
    assert next(book["Sums"].values) == ("=Jobs!$B$7+B5", '=Jobs!B4&"Jobs!B5"')


@needs_office
def test_the_totals_count_the_new_rows(orders):
    resave(orders, with_two_more)
    (path,) = resaved([orders.with_name("saved.xlsx")])
    assert list(openpyxl.load_workbook(path, data_only=True)["Jobs"].values)[-1] == ("Total", 15, 30)


@pytest.mark.parametrize(
    ("name", "text", "afterwards"),
    [
        ("Print_Area", "Jobs!$A$1:$C$4", "Jobs!$A$1:$C$6"),
        ("Print_Area", "Jobs!$A$1:$C$2", None),
        ("Print_Area", "Jobs!$A:$C", None),
        ("Print_Area", "OFFSET(Jobs!$A$1,0,0,COUNTA(Jobs!$A:$A),3)", None),
        ("Print_Titles", "Jobs!$1:$1", None),
        ("Print_Titles", "Jobs!#REF!", None),
    ],
)
def test_a_print_area_stays_and_takes_in_new_rows(tmp_path, name, text, afterwards):
    opened = open_shop(path := altered(written(tmp_path, {"Jobs": JOBS}), {BOOK: naming(name, text)}))
    shop = opened.shop.with_rows(schema.JOBS, with_two_more(opened.shop.rows(schema.JOBS)))
    save_shop(path, shop, opened.plan, opened.source)
    assert named(path, name) == [afterwards or text]


@pytest.fixture
def solved(tmp_path):
    opened = open_shop(path := written(tmp_path, {"Operations": [HEADINGS, ["A", 1, "M", 5]]}))
    segments = Segment(State.STARTUP, 0, 0), Segment(State.PROCESSING, 0, 5)
    schedule = check(opened.model(), [Task("A", 1, "M", "M operator", 1, segments)])
    save_shop(path, opened.shop, Plan(Result(schedules=(schedule,), chosen=0)), opened.source)
    return path


def test_a_result_sheet_keeps_its_place_and_how_it_is_printed(solved):
    book = openpyxl.load_workbook(solved)
    sheet = book["Work list"]
    sheet.print_area, sheet.page_setup.orientation, sheet.oddFooter.left.text = "A3:F4", "landscape", "Bay 2"
    sheet.column_dimensions["D"].hidden, book["Energy"].sheet_state = True, "hidden"
    book.move_sheet(sheet, -book.index(sheet))
    book.active = 0
    book.save(solved)
    assert open_shop(solved).source.losses(solved) == []
    again = resave(solved)
    sheet = again.active
    assert (again.sheetnames, sheet.title, again["Energy"].sheet_state) == (book.sheetnames, "Work list", "hidden")
    assert (sheet.print_area, sheet.page_setup.orientation) == ("'Work list'!$A$3:$F$4", "landscape")
    assert (sheet.oddFooter.left.text, sheet.column_dimensions["D"].hidden) == ("Bay 2", True)
    assert [each.title for each in again if each.sheet_view.tabSelected] == ["Work list"]


def test_what_a_result_sheet_cannot_keep_is_told_first(solved):
    book = openpyxl.load_workbook(solved)
    book["Work list"]["A4"].comment = Comment("Ring first", "Sales")
    book["Work list"].row_dimensions[4].hidden = True
    book["Work list"].auto_filter.add_filter_column(3, ["B"])
    book["Energy"].row_dimensions[4].hidden = True
    book["Worker load"].add_table(Table(displayName="Loads", ref="A3:C4"))
    book.save(solved)
    lost = ["notes on the sheet Work list", "hidden rows on the sheet Energy", "a table on the sheet Worker load"]
    assert sorted(open_shop(solved).source.losses(solved)) == sorted(lost)
