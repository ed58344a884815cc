from dataclasses import replace

import openpyxl

from sfjssp_gui.files import recovery_file
from sfjssp_gui.files.workbook import Source, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.shop.sources import Merge, TableSource
from tests.files.books import HEADINGS, written

ORDERS = TableSource(
    "Jobs",
    r"C:\Exports\Aufträge.csv",
    Merge.UPDATE_AND_REMOVE,
    columns=(("=Menge", "Quantity"), ("Kunde", "")),
    separator="\t",
    heading_row=0,
    day_first=False,
)


def saved_with(tmp_path, *sources):
    path = written(tmp_path, {"Operations": [HEADINGS, ["A", 1, "M", 5]], "Imports": [["From China"]]})
    opened = open_shop(path)
    save_shop(path, replace(opened.shop, sources=sources), opened.plan, opened.source)
    return path


def test_sources_outlast_saves_beside_the_planners_sheet_of_that_name(tmp_path):
    opened = open_shop(path := saved_with(tmp_path, ORDERS))
    save_shop(path, opened.shop, opened.plan, opened.source)
    assert open_shop(path).shop.sources == (ORDERS,)
    assert openpyxl.load_workbook(path).sheetnames == ["Operations", "Imports", "Imports (2)"]
    save_shop(path, replace(opened.shop, sources=()), opened.plan, opened.source)
    assert openpyxl.load_workbook(path).sheetnames == ["Operations", "Imports"]


def test_a_spoilt_source_is_named_and_the_others_are_kept(tmp_path):
    book = openpyxl.load_workbook(path := saved_with(tmp_path, replace(ORDERS, into="Progress"), ORDERS))
    book["Imports (2)"]["E4"] = '{"heading_row": "two"}'
    book.save(path)
    opened = open_shop(path)
    assert opened.shop.sources == (ORDERS,)
    assert any(notice.startswith("Imports (2), row 4: This import cannot be read") for notice in opened.file_notices)


def test_sources_outlast_a_crash(tmp_path):
    shop = open_shop(saved_with(tmp_path, ORDERS)).shop
    work = recovery_file.Recovered("Shop", None, None, shop, Plan(), Source())
    recovery_file.write_work(tmp_path, work, recovery_file.RowTexts())
    assert recovery_file.read_work(tmp_path).shop.sources == (ORDERS,)
