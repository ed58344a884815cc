import errno
import os
from datetime import date, datetime
from pathlib import Path

import openpyxl
import pytest
from hypothesis import given
from hypothesis import strategies as st
from openpyxl.chart import BarChart, Reference
from openpyxl.styles import Font
from openpyxl.worksheet.table import Table

from sfjssp_gui.files.atomic import SaveError
from sfjssp_gui.files.cells import Habits, parse
from sfjssp_gui.files.workbook import Source, check_overwrite, open_shop, save_shop
from sfjssp_gui.schedule.plan import Plan
from sfjssp_gui.schedule.schedule import Move, Pin
from sfjssp_gui.shop import edits, schema
from sfjssp_gui.shop.schema import Names
from sfjssp_gui.shop.tables import Row
from sfjssp_gui.solve.fixed.moves import apply_move
from tests.files.books import HEADINGS, book_of, needs_office, resaved, written
from tests.shops import random_shop, sample, searched

AWKWARD = ["=SUM(A1)", "<b>", "007", "1e3", "3/10", "TRUE", "'quoted", "-5", "@x", "_x000D_", "日本語", "a&b", "12:30"]
# Where no worker has this name, it lists the stations A and B.
NO_LISTS = [name for name in AWKWARD if name != "a&b"]
ROUTING = [[*HEADINGS, "Mine"], ["A", 1, "M", 5, "first"], [None, 2, "M", 6, "second"], ["B", 1, "M", 7, "third"]]


def awkward_shop(seed, name, number=1 / 3, due=date(2027, 3, 9)):
    shop = random_shop(seed, (2, 2), floor=True, calendars=True)
    for kind, old in ((Names.JOB, "J1"), (Names.WORKER, "V"), (Names.FAMILY, "f")):
        shop = edits.rename(shop, kind, old, name)
    first, *others = shop.rows(schema.JOBS)
    quantity = parse(number, schema.JOBS.column("Quantity"), Habits())
    return shop.with_rows(
        schema.JOBS, [Row({**first.cells, "Notes": f"{name}\nmore", "Quantity": quantity, "Due": due}), *others]
    )


def saved(path, shop, plan=None, source=None):
    save_shop(path, shop, plan or Plan(), source or Source())
    return open_shop(path)


typed_names = st.text(min_size=1, max_size=12).map(lambda text: parse(text, schema.JOBS.column("Job"), Habits()))
moments = st.datetimes(datetime(2000, 1, 1), datetime(2100, 1, 1)).map(lambda moment: moment.replace(microsecond=0))


@given(
    seed=st.integers(0, 1000),
    name=st.sampled_from(AWKWARD) | typed_names.filter(lambda name: isinstance(name, str)),
    number=st.floats(1e-6, 1e6),
    due=moments | moments.map(datetime.date) | st.just(datetime(2027, 3, 9)),
)
def test_any_shop_reopens_equal(tmp_path_factory, seed, name, number, due):
    shop = awkward_shop(seed, name, number, due)
    assert saved(tmp_path_factory.mktemp("saved") / "shop.xlsx", shop).shop == shop


@given(seed=st.integers(0, 1000), random=st.randoms(use_true_random=False))
def test_any_edit_of_an_opened_workbook_reopens_equal(tmp_path_factory, seed, random):
    path = tmp_path_factory.mktemp("edited") / "shop.xlsx"
    opened, other = saved(path, awkward_shop(seed, "x")), awkward_shop(seed + 1, random.choice(NO_LISTS))
    shop = opened.shop
    for table in schema.TABLES:
        rows = [*shop.rows(table), *other.rows(table)] if table is not schema.SHOP else shop.rows(table)
        if table is schema.OPERATIONS:  # Two rows for one step are read as a choice of stations.
            rows = list({(row["Job"], row["Step"]): row for row in rows}.values())
        shop = shop.with_rows(table, random.sample(rows, random.randint(0, len(rows))))
    assert saved(path, shop, source=opened.source).shop == shop


@pytest.fixture(scope="module")
def solved(kernels):
    opened = sample("machine")
    result = searched(opened.model(), seed=7)
    first, last = result.chosen_schedule.tasks[0], result.chosen_schedule.tasks[-1]
    plan = Plan(result, units=opened.model().units).with_pins([Pin(*first[:5], first.start), Pin(*last[:5])])
    return opened, plan.with_edit(apply_move(result.chosen_schedule, Move(last.key, start=last.start + 9000)))


def essence(plan):
    result = plan.result
    schedules = [(s.tasks, s.edited, s.placed) for s in result.schedules]
    return (
        schedules,
        result.chosen,
        result.pins,
        result.options,
        [(run.status, round(run.objective, 6)) for run in result.runs],
    )


def test_results_are_restored(tmp_path, solved):
    opened, plan = solved
    again = saved(path := tmp_path / "plan.xlsx", opened.shop, plan, opened.source)
    assert (essence(again.plan), again.file_notices) == (essence(plan), [])
    saved(path, again.shop, again.plan, again.source)
    book = openpyxl.load_workbook(path)
    assert book.sheetnames[12:17] == ["Trade-offs", "Work list", "Gantt", "Energy", "Worker load"]
    assert book["Work list"].max_row == 3 + 100
    assert len({cell.fill.fgColor.rgb for row in book["Gantt"]["B6:IG14"] for cell in row}) >= 4
    days, ticks = ([cell.value for cell in book["Gantt"][line] if cell.value] for line in (4, 5))
    assert (days[:2], ticks[0]) == (["Mon 1 Mar", "Tue 2 Mar"], "06:00")


def test_an_out_of_date_schedule_is_saved_only_to_re_plan_from(tmp_path, solved):
    opened, plan = solved
    again = saved(path := tmp_path / "plan.xlsx", opened.shop, plan.outdated(plan.units), opened.source)
    assert (again.plan.result.schedules, again.plan.earlier) == ((), plan.latest_tasks)
    assert "Work list" not in openpyxl.load_workbook(path).sheetnames


def test_a_workbook_of_format_1_opens_whole():
    opened = open_shop(Path(__file__).parent.parent / "fixtures" / "format_1.xlsx")
    result = opened.plan.result
    assert all(opened.shop.rows(table) for table in schema.TABLES if not table.is_extra)
    assert opened.errors + opened.file_notices == []
    assert (len(result.pins), result.options.seed, len(result.runs), len(opened.plan.earlier)) == (2, 7, 16, 8)
    assert result.chosen_schedule.edited
    assert result.chosen_schedule.replanned_from == 100


def test_own_sheets_columns_and_formats_go_with_their_rows(tmp_path, solved):
    book = book_of({"Operations": ROUTING, "Gantt": [["my own"]]})
    book["Operations"]["E4"].font = Font(italic=True)
    book["Operations"].add_table(Table(displayName="Routing", ref="A1:E4"))
    opened = open_shop(path := written(tmp_path, book))
    first, second, third = opened.shop.rows(schema.OPERATIONS)
    rows = [third, second.with_cell("Name", "Cut"), *(Row({**first.cells, "Job": job}) for job in "CD")]
    shop = opened.shop.with_rows(schema.OPERATIONS, rows)
    model = saved(path, shop, source=opened.source).model()
    assert saved(path, shop, Plan(searched(model)), opened.source).shop == shop
    book = openpyxl.load_workbook(path)
    sheet = book["Operations"]
    assert [cell.value for cell in sheet["E"]] == ["Mine", "third", "second", None, None]
    assert (sheet["E2"].font.italic, sheet.tables["Routing"].ref) == (
        True,
        "A1:E5",
    )
    assert (book["Gantt"]["A1"].value, book["Gantt (2)"]["A1"].value) == ("my own", "SFJSSP: Gantt")


@needs_office
def test_formulas_stay_and_keep_their_values(tmp_path):
    rows = [HEADINGS, ["Z", 1, "M", 1], ['="A"&"<"', 1, "M", "=Rates!A1*2"], [None, 2, "M", "=D3+1"]]
    (path,) = resaved([written(tmp_path, {"Operations": rows, "Rates": [[21]]})])
    for _ in range(2):
        opened = open_shop(path)
        shop = opened.shop.with_rows(schema.OPERATIONS, opened.shop.rows(schema.OPERATIONS)[-2:])
        assert saved(path, shop, source=opened.source).shop == shop
    assert [(row["Job"], row["Time"]) for row in shop.rows(schema.OPERATIONS)] == [("A<", 42), ("A<", 43)]
    assert openpyxl.load_workbook(path)["Operations"]["D4"].value == "=D3+1"


def test_an_edit_under_a_heading_with_its_own_unit_and_in_merged_cells(tmp_path):
    book = book_of({"Operations": [["Job", "Step", "Stations", "Time (h)"], ["A", 1, "M", 1], [None, 2, None, 2]]})
    book["Operations"].merge_cells("C2:C3")
    opened = open_shop(path := written(tmp_path, book))
    first, second = opened.shop.rows(schema.OPERATIONS)
    shop = opened.shop.with_rows(
        schema.OPERATIONS, [Row({**first.cells, "Job": "B", "Stations": ("N",), "Time": 30.0}, first.line), second]
    )
    assert saved(path, shop, source=opened.source).shop == shop
    assert openpyxl.load_workbook(path)["Operations"]["D2"].value == 0.5


def test_what_may_be_lost_is_told_first(tmp_path):
    book, chart = book_of({"Operations": ROUTING}), BarChart()
    chart.add_data(Reference(book["Operations"], 4, 2, 4, 4))
    book["Operations"].add_chart(chart)
    opened = open_shop(path := written(tmp_path, book))
    assert opened.source.losses(path) == ["charts"]
    with pytest.raises(SaveError, match="has charts"):
        check_overwrite(path, opened.source)


@pytest.mark.parametrize(
    ("failing", "error", "words"),
    [
        ((Path, "replace"), PermissionError(errno.EACCES, "in use"), "open in Excel"),
        ((os, "fsync"), OSError(errno.ENOSPC, "full"), "the disk is full"),
        ((os, "fsync"), OSError(errno.EROFS, "read-only"), "read-only"),
    ],
)
def test_a_failed_save_leaves_the_old_file_whole(tmp_path, monkeypatch, failing, error, words):
    def fail(*arguments):
        raise error

    before = (path := written(tmp_path, {"Operations": ROUTING})).read_bytes()
    monkeypatch.setattr(*failing, fail)
    with pytest.raises(SaveError, match=words):
        saved(path, random_shop(1))
    assert (list(tmp_path.iterdir()), path.read_bytes()) == ([path], before)


def test_names_stay_text_on_every_sheet(tmp_path, kernels):
    opened = saved(path := tmp_path / "shop.xlsx", edits.rename(random_shop(1), Names.WORKER, "V", "=SUM(A1)"))
    saved(path, opened.shop, Plan(searched(opened.model())), opened.source)
    cells = [cell for sheet in openpyxl.load_workbook(path) for row in sheet.iter_rows() for cell in row]
    assert {cell.data_type for cell in cells if cell.value == "=SUM(A1)"} == {"s"}


def test_cells_beside_the_table_stay_with_their_rows_and_are_never_taken_in(tmp_path):
    rows = [["Job", None, "Rate"], ["A", None, 1], ["B", None, 2], ["C", None, 3]]
    opened = open_shop(path := written(tmp_path, {"Jobs": rows}))
    first, *others = opened.shop.rows(schema.JOBS)
    opened = saved(
        path, opened.shop.with_rows(schema.JOBS, [first.with_cell("Due", 9.0), *others]), source=opened.source
    )
    shop = opened.shop.with_rows(schema.JOBS, opened.shop.rows(schema.JOBS)[1:])
    assert saved(path, shop, source=opened.source).shop == shop
    assert [row[:3] for row in openpyxl.load_workbook(path)["Jobs"].values][1:] == [
        (None, None, 1),
        ("B", None, 2),
        ("C", None, 3),
    ]


def test_a_copy_of_a_result_sheet_is_the_planners_and_formulas_keep_their_sheets(tmp_path, solved):
    opened, plan = solved
    saved(path := tmp_path / "plan.xlsx", opened.shop, plan, opened.source)
    book = openpyxl.load_workbook(path)
    for name in ("Week 12", "Energy (2)"):
        book.copy_worksheet(book["Energy"]).title = name
    book["Week 12"]["H1"] = "=Energy!F4"
    again = open_shop(path := written(tmp_path, book))
    assert saved(path, again.shop, again.plan.outdated(plan.units), again.source).file_notices == []
    book = openpyxl.load_workbook(path)
    assert [book[name]["A4"].value for name in ("Week 12", "Energy (2)", "Energy")] == ["Band saw", "Band saw", None]


def test_a_tables_totals_row_is_no_data(tmp_path):
    book = book_of({"Workers": [["Worker"], ["V"], ["Total"]]})
    book["Workers"].add_table(Table(displayName="People", ref="A1:A3", totalsRowCount=1))
    opened = open_shop(path := written(tmp_path, book))
    shop = opened.shop.with_rows(schema.WORKERS, [*opened.shop.rows(schema.WORKERS), Row({"Worker": "W"})])
    assert [row["Worker"] for row in saved(path, shop, source=opened.source).shop.rows(schema.WORKERS)] == ["V", "W"]
